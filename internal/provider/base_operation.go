package provider

import (
	"context"
	"fmt"
	"slices"

	"github.com/hashicorp/terraform-plugin-framework/diag"
	"github.com/hashicorp/terraform-plugin-framework/types"

	"terraform-provider-myorg/internal/policy"
)

// operation is one call from Terraform, such as a read or a plan, with what every resource needs to answer it.
type operation struct {
	*session
	diags          *diag.Diagnostics
	organizationID string
	// private is the resource's private state. Update and ModifyPlan store changes to it, and Read those to Token.
	private privateData
	// hidesWarnings marks the second of a replacement's two calls, of which Terraform shows only the errors. So the
	// first call gives the new object's warnings.
	hidesWarnings bool
}

// report leaves out a warning whose cause this run has named already.
func (op *operation) report(findings []policy.Finding) {
	addFindings(op.diags, slices.DeleteFunc(slices.Clone(findings), func(f policy.Finding) bool {
		return f.Cause != "" && op.session != nil && (op.hidesWarnings || !op.facts.first(fact{"warned", f.Cause}))
	}))
}

// warnOnce gives a warning whose reason lies in subject, or in the whole run if that is empty.
func (op *operation) warnOnce(subject, summary, detail string) {
	op.report(policy.WarnOnce(subject, "", summary, detail))
}

// signIn reports whether the operation can go on. The token alone picks the
// organization, so with another one's everything would look deleted and be rebuilt there.
func (op *operation) signIn(ctx context.Context, stateOrganizationID string) bool {
	if op.diags.HasError() || !op.requireConnection(op.diags) {
		return false
	}
	id, err := op.ID(ctx)
	op.passOnWarnings(op.diags)
	if err != nil {
		failure{action: "sign in to " + op.Host(), err: err}.addTo(op.diags)
		return false
	}
	if stateOrganizationID != "" && stateOrganizationID != id {
		op.diags.AddError("These credentials are for another organization", fmt.Sprintf(
			"This resource belongs to organization %s, and the token is for %s. Nothing was read or changed.\n\n"+
				"Sign in to %[1]s. To manage %[2]s as well, use another workspace or a provider alias.", stateOrganizationID, id))
		return false
	}
	op.organizationID = id
	return true
}

func (op *operation) common(id string) common {
	return common{ID: types.StringValue(id), OrganizationID: types.StringValue(op.organizationID)}
}
