package provider

import (
	"context"
	"errors"
	"fmt"
	"strings"
	"time"

	"github.com/hashicorp/terraform-plugin-framework/diag"
	"github.com/hashicorp/terraform-plugin-framework/resource"
	"github.com/hashicorp/terraform-plugin-framework/resource/schema"
	"github.com/hashicorp/terraform-plugin-framework/tfsdk"

	"terraform-provider-myorg/internal/org"
)

// baseResource makes a Terraform resource of a lifecycle. The framework makes one for each call.
type baseResource[M any] struct {
	lifecycle[M]
	runs    *runs
	session *session
}

var _ interface {
	resource.ResourceWithConfigure
	resource.ResourceWithIdentity
	resource.ResourceWithImportState
	resource.ResourceWithModifyPlan
	resource.ResourceWithValidateConfig
} = (*baseResource[common])(nil)

func newResource[M any](l lifecycle[M]) func() resource.Resource {
	return func() resource.Resource { return &baseResource[M]{lifecycle: l} }
}

func (r *baseResource[M]) Metadata(_ context.Context, _ resource.MetadataRequest, resp *resource.MetadataResponse) {
	resp.TypeName, resp.ResourceBehavior.MutableIdentity = r.kind().resourceType(), r.kind().changesID
}

func (r *baseResource[M]) Schema(ctx context.Context, _ resource.SchemaRequest, resp *resource.SchemaResponse) {
	attributes := r.attributes(ctx)
	attributes["id"] = schema.StringAttribute{Computed: true, MarkdownDescription: r.kind().idDescription}
	attributes["organization_id"] = schema.StringAttribute{Computed: true, MarkdownDescription: organizationIDDescription}
	resp.Schema = schema.Schema{Version: 1, MarkdownDescription: r.kind().description, Attributes: attributes}
}

func (r *baseResource[M]) Configure(_ context.Context, req resource.ConfigureRequest, _ *resource.ConfigureResponse) {
	r.runs, _ = req.ProviderData.(*runs)
	r.session = sessionOf(req.ProviderData)
}

func (r *baseResource[M]) enter(s step, state tfsdk.State) {
	r.session = r.runs.enter(call{s, resourceID{r.kind().resourceType(), stateText(state, "id")}})
}

func (r *baseResource[M]) ValidateConfig(ctx context.Context, req resource.ValidateConfigRequest, resp *resource.ValidateConfigResponse) {
	if validator, ok := r.lifecycle.(configValidator[M]); ok {
		if config := decode[M](ctx, req.Config, &resp.Diagnostics); !resp.Diagnostics.HasError() {
			validator.validate(config, &resp.Diagnostics)
			if observer, ok := r.lifecycle.(configObserver[M]); ok && r.session != nil {
				observer.observe(r.session, config)
			}
		}
	}
}

func (r *baseResource[M]) Create(ctx context.Context, req resource.CreateRequest, resp *resource.CreateResponse) {
	r.enter(writeStep, resp.State)
	diags := &resp.Diagnostics
	c := change[M]{config: decode[M](ctx, req.Config, diags), plan: decode[M](ctx, req.Plan, diags)}
	op := r.newOperation(privateData{}, diags)
	if !op.signIn(ctx, "") {
		return
	}
	made, err := r.create(ctx, op, c)
	if made != nil {
		r.save(ctx, op, *made, &resp.State, resp.Identity)
		r.runs.made(r.kind().resourceType(), stateText(resp.State, "id"))
		privateData{WrittenAt: time.Now()}.store(ctx, resp.Private, diags)
	}
	if err == nil {
		return
	}
	if exists, ok := errors.AsType[*org.ExistsError](err); ok {
		op.facts.add(refusedAsDuplicate(r.kind(), exists.ID))
	}
	failed := r.failure("create", c.plan, err)
	if made != nil {
		failed.epilogue = "The resource exists and is in the state, where Terraform marks it as tainted, so the next apply would replace it. " +
			"To keep it, run terraform untaint on it."
	}
	failed.addTo(diags)
}

func (r *baseResource[M]) Read(ctx context.Context, req resource.ReadRequest, resp *resource.ReadResponse) {
	r.enter(refreshStep, req.State)
	diags := &resp.Diagnostics
	// Terraform 1.11 stores no identity, yet the framework wants one however Read ends.
	id := stateText(req.State, "id")
	r.setIdentity(ctx, id, resp.Identity, diags)
	if !r.session.connected() {
		return
	}
	state := decode[M](ctx, req.State, diags)
	known := loadPrivateData(ctx, req.Private, diags)
	op := r.newOperation(known, diags)
	organizationID := stateText(req.State, "organization_id")
	if !op.signIn(ctx, organizationID) {
		return
	}

	current, err := r.read(ctx, op, state)
	switch importing := organizationID == ""; {
	case errors.Is(err, org.ErrHidden) && !importing:
		providerID, _, _ := strings.Cut(id, "/")
		op.warnOfHidden(providerID)
	case err != nil:
		r.failure("read", state, err).addTo(diags)
	case current == nil && importing:
		diags.AddError("Nothing to import", fmt.Sprintf("The organization has no %s %s. %s", r.kind().noun, id, r.kind().gone))
	case current == nil:
		op.warnOfGone(r.kind(), id, r.label(state))
		resp.State.RemoveResource(ctx)
	default:
		r.save(ctx, op, *current, &resp.State, resp.Identity)
		if importing {
			r.withoutInvalid(ctx, &resp.State, diags)
		}
		op.facts.add(refreshed(r.kind().resourceType(), stateText(resp.State, "id")))
	}
	// A list resource's read has no private state.
	if op.private.Token != known.Token && resp.Private != nil {
		op.private.withoutPlanNotes().store(ctx, resp.Private, diags)
	}
}

func (r *baseResource[M]) Update(ctx context.Context, req resource.UpdateRequest, resp *resource.UpdateResponse) {
	r.enter(writeStep, req.State)
	diags := &resp.Diagnostics
	r.setIdentity(ctx, stateText(req.State, "id"), resp.Identity, diags)
	c := change[M]{config: decode[M](ctx, req.Config, diags), plan: decode[M](ctx, req.Plan, diags), state: decode[M](ctx, req.State, diags)}
	op := r.newOperation(loadPrivateData(ctx, req.Private, diags), diags)
	if !op.signIn(ctx, stateText(req.State, "organization_id")) {
		return
	}
	current, err := r.update(ctx, op, c)
	r.save(ctx, op, current, &resp.State, resp.Identity)
	r.enter(writeStep, resp.State) // It may have another ID now.
	op.private.WrittenAt = time.Now()
	op.private.withoutPlanNotes().store(ctx, resp.Private, diags)
	if err != nil {
		r.failure("update", c.plan, err).addTo(diags)
	}
}

func (r *baseResource[M]) Delete(ctx context.Context, req resource.DeleteRequest, resp *resource.DeleteResponse) {
	r.enter(writeStep, req.State)
	diags := &resp.Diagnostics
	state := decode[M](ctx, req.State, diags)
	known := loadPrivateData(ctx, req.Private, diags)
	op := r.newOperation(known, diags)
	op.private.Deletion = known.Deletion
	// A delete that fails leaves its private state behind, and the plan's notes hold for this apply only.
	op.private.withoutPlanNotes().store(ctx, resp.Private, diags)
	if !op.signIn(ctx, stateText(req.State, "organization_id")) || op.stillWanted(r.kind(), stateText(req.State, "id")) {
		return
	}
	if child, ok := r.lifecycle.(parentFollower); ok && !op.facts.mayBeOld && !child.deleteParentsFirst(ctx, op, r.kind().noun+" "+r.label(state)) {
		return
	}
	if err := r.delete(ctx, op, state); err != nil {
		r.failure("destroy", state, err).addTo(diags)
		return
	}
	r.runs.destroyed(r.kind().resourceType(), stateText(req.State, "id"))
}

func (r *baseResource[M]) newOperation(known privateData, diags *diag.Diagnostics) *operation {
	return &operation{session: r.session, diags: diags, private: known.withoutPlanNotes()}
}

func (r *baseResource[M]) save(ctx context.Context, op *operation, m M, state *tfsdk.State, identity *tfsdk.ResourceIdentity) {
	if model, ok := any(&m).(interface{ belongTo(string) }); ok {
		model.belongTo(op.organizationID)
	}
	encode(ctx, m, &state.Raw, state.Schema.Type(), op.diags)
	r.setIdentity(ctx, stateText(*state, "id"), identity, op.diags)
}

func (r *baseResource[M]) failure(verb string, m M, err error) failure {
	failed := failure{action: fmt.Sprintf("%s the %s %s", verb, r.kind().noun, r.label(m)), err: err, resourceType: r.kind().resourceType()}
	if mapper, ok := r.lifecycle.(requestFields[M]); ok {
		failed.fields = mapper.fields(m)
	}
	return failed
}
