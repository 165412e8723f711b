package provider

import (
	"context"
	"maps"

	"github.com/hashicorp/terraform-plugin-framework/resource"
	"github.com/hashicorp/terraform-plugin-framework/types"
	"github.com/hashicorp/terraform-plugin-go/tftypes"

	"terraform-provider-myorg/internal/policy"
	"terraform-provider-myorg/internal/settings"
)

// ModifyPlan completes the plan and checks it. Terraform calls it again during the
// apply, with every value known, so a check that had to wait still runs before the write.
func (r *baseResource[M]) ModifyPlan(ctx context.Context, req resource.ModifyPlanRequest, resp *resource.ModifyPlanResponse) {
	if req.Plan.Raw.IsNull() {
		r.enter(planDestroyStep, req.State)
	} else {
		r.enter(planStep, req.State)
	}
	diags := &resp.Diagnostics
	known := loadPrivateData(ctx, req.Private, diags)
	p := &planning[M]{operation: r.newOperation(known, diags), action: updating}
	switch {
	case req.Plan.Raw.IsNull():
		p.action = destroying
	case req.State.Raw.IsNull():
		p.action, p.predecessor, p.private.Imported = creating, known.Predecessor, false
		p.hidesWarnings = p.predecessor != nil
	default:
		keepUnconfigured(req, resp)
	}
	if p.action != creating {
		p.state = decode[M](ctx, req.State, diags)
	}
	if p.action != destroying {
		p.config, p.plan = decode[M](ctx, req.Config, diags), decode[M](ctx, resp.Plan, diags)
		if diags.HasError() {
			return
		}
		r.completePlan(p)
		encode(ctx, p.plan, &resp.Plan.Raw, resp.Plan.Schema.Type(), diags)
	}
	for _, argument := range p.forcedBy {
		p.action = replacing
		resp.RequiresReplace.Append(argumentPath(argument))
	}
	if p.action == updating && resp.Plan.Raw.Equal(req.State.Raw) {
		p.action = noAction
	}

	var staying *objectUse
	if r.session != nil {
		p.facts.add(planned(r.kind().resourceType(), stateText(req.State, "id")))
		staying = r.checkConflicts(p)
		if p.predecessor != nil {
			p.followParent(p.predecessor.ParentID)
		}
	}
	if !r.session.connected() {
		p.warnIfUnchecked()
	} else if p.signIn(ctx, stateText(req.State, "organization_id")) {
		r.runChecks(ctx, p)
		if p.action == creating {
			encode(ctx, p.plan, &resp.Plan.Raw, resp.Plan.Schema.Type(), diags)
		}
	}

	notes := p.private
	notes.Imported = known.Imported
	if p.action == creating {
		// If this creation replaces anything, its private state is what the delete gets.
		notes.Deletion.Replaced, notes.Deletion.OnDestroy = true, string(r.onDestroyOf(p.plan))
	} else if p.action != destroying {
		notes.Predecessor = &predecessor{
			ID: stateText(req.State, "id"), OnDestroy: string(r.onDestroyOf(p.state)),
			ParentID: stateText(req.State, identityProviderID), Staying: staying,
		}
	}
	notes.store(ctx, resp.Private, diags)
}

func (r *baseResource[M]) runChecks(ctx context.Context, p *planning[M]) {
	subject := p.plan
	if p.action == destroying {
		subject = p.state
	}
	if err := r.check(ctx, p); err != nil {
		r.failure("plan", subject, err).addTo(p.diags)
		return
	}
	if token, err := p.Token(ctx); err == nil && len(p.scopes) > 0 {
		p.report(policy.Scopes(policy.Grant{Held: token.Scopes, Usual: settings.UsualScopes(), ReadOnly: p.ReadOnly}, p.scopes...))
	}
}

// warnIfTaken gives the import block for an object that stands where the planned one would.
// own is the ID of the object that a replacement would destroy before it fails.
func (p *planning[M]) warnIfTaken(k kind, argument, what, id string, own types.String) {
	isNew := p.action == creating && !p.hidesWarnings && !p.facts.mayBeTainted(k.resourceType(), id)
	if isNew || (p.action == replacing && id != own.ValueString()) {
		p.report(policy.Exists(argument, what, k.resourceType(), id))
	}
}

// keepUnconfigured gives what the configuration leaves out its value from the
// state: an argument left out is unmanaged, and computed ones change only where completePlan says so.
func keepUnconfigured(req resource.ModifyPlanRequest, resp *resource.ModifyPlanResponse) {
	configured, values, prior := rawAttributes(req.Config.Raw), maps.Clone(rawAttributes(req.Plan.Raw)), rawAttributes(req.State.Raw)
	for name, value := range values {
		if !value.IsKnown() && configured[name].IsNull() {
			values[name] = prior[name]
		}
	}
	resp.Plan.Raw = tftypes.NewValue(req.Plan.Raw.Type(), values)
}
