package provider

import (
	"context"
	"errors"

	"github.com/hashicorp/terraform-plugin-framework-validators/stringvalidator"
	"github.com/hashicorp/terraform-plugin-framework/diag"
	"github.com/hashicorp/terraform-plugin-framework/resource/schema"
	"github.com/hashicorp/terraform-plugin-framework/resource/schema/stringdefault"
	"github.com/hashicorp/terraform-plugin-framework/schema/validator"
	"github.com/hashicorp/terraform-plugin-framework/types"

	"terraform-provider-myorg/internal/api"
	"terraform-provider-myorg/internal/canonical"
	"terraform-provider-myorg/internal/org"
	"terraform-provider-myorg/internal/policy"
)

type member struct{}

type memberModel struct {
	common
	UserID      types.String `tfsdk:"user_id"`
	Email       types.String `tfsdk:"email"`
	RoleIDs     types.Set    `tfsdk:"role_ids"`
	OnDestroy   types.String `tfsdk:"on_destroy"`
	AccessLevel types.String `tfsdk:"access_level"`
}

func (m memberModel) onDestroy() policy.OnDestroy { return policy.OnDestroy(m.OnDestroy.ValueString()) }

func (m memberModel) member() api.Member {
	return api.Member{UserID: m.ID.ValueString(), Email: m.Email.ValueString(), AccessLevel: api.AccessLevel(m.AccessLevel.ValueString())}
}

const memberAccessLevelDescription = "How much the vendor lets you manage the member: `full`, `limited`, `readonly` or `none`. " +
	"The last two allow no change. It is null where the tenant doesn't say, and then forbids nothing."

var (
	emailAddress canonicalForm = canonical.Email
	userID       canonicalForm = policy.UserID
)

func (member) kind() kind {
	return kind{
		name: "member", noun: "member",
		description:   earlyAccess + "The roles of somebody who is a member already. To bring somebody in, use `myorg_invitation`.",
		idDescription: "The same as `user_id`.",
		identity:      []string{"user_id"}, importForms: "the user ID, such as auth0|123, or the e-mail address",
		gone: `They have left, or the vendor has hidden them with access level "none". To bring somebody in, use myorg_invitation.`,
	}
}

func (member) attributes(context.Context) map[string]schema.Attribute {
	return map[string]schema.Attribute{
		"user_id": schema.StringAttribute{
			Optional: true, Computed: true, Validators: userID.validators(),
			MarkdownDescription: "The member's user ID, such as `auth0|123`. It is case-sensitive. Set this or `email`; with both, they must agree.",
		},
		"email": schema.StringAttribute{
			Optional: true, Computed: true, Validators: emailAddress.validators(),
			MarkdownDescription: "The member's e-mail address, in any case. Without `user_id`, exactly one member must have it.",
		},
		// Not computed: a destroy sees only the state, and must tell roles that it owns from roles that it has merely seen.
		policy.RoleIDs: schema.SetAttribute{
			Optional: true, ElementType: types.StringType, Validators: roleIDValidators(api.MaxRoles),
			MarkdownDescription: "All of the member's roles, up to 50: any other is taken away. Left out, the roles are left alone. " +
				"A destroy leaves them too, but only once that has been applied: an import puts every role into the state.",
		},
		"on_destroy": schema.StringAttribute{
			Optional: true, Computed: true, Default: stringdefault.StaticString(string(policy.RemoveRoles)),
			Validators: []validator.String{stringvalidator.OneOf(string(policy.RemoveRoles), string(policy.RemoveMember), string(policy.Abandon))},
			MarkdownDescription: "What a destroy does: `remove_roles`, the default, takes away the roles that the state has in `role_ids`, " +
				"including any that an import or a refresh found; `remove_member` ends the membership " +
				"and keeps the user; `abandon` changes nothing. A destroy uses the value in the state, so apply a change first.",
		},
		"access_level": schema.StringAttribute{Computed: true, MarkdownDescription: memberAccessLevelDescription},
	}
}

func (member) label(m memberModel) string { return firstKnown(m.ID, m.UserID, m.Email) }

func (member) fields(memberModel) map[string]string {
	return map[string]string{policy.RoleIDs: policy.RoleIDs}
}

func (member) validate(config memberModel, diags *diag.Diagnostics) {
	if config.UserID.IsNull() && config.Email.IsNull() {
		addError(diags, "user_id", "Which member?", "Set user_id or email.")
	}
}

// create returns no model beside an error. Adopting again is harmless, where replacing a tainted member is not.
func (r member) create(ctx context.Context, op *operation, c change[memberModel]) (*memberModel, error) {
	found, err := r.find(ctx, op, c.plan)
	if err != nil {
		return nil, err
	}
	if argument, _ := selectorOf(c.config); !op.claimCreation(r.kind(), argument, "member "+policy.MemberLabel(found)) {
		return nil, nil
	}
	result := c.plan
	result.ID, result.UserID = types.StringValue(found.UserID), types.StringValue(found.UserID)
	result.Email, result.AccessLevel = orActual(result.Email, optionalString(found.Email)), optionalString(string(found.AccessLevel))
	// The list may still show a member who has left. With no role to give, no write would reveal that.
	if len(idsOf(result.RoleIDs)) == 0 {
		if _, isMember, err := op.Member(ctx, found.UserID); !isMember {
			return nil, orNotAMember(err, found.UserID)
		}
	}
	if !result.RoleIDs.IsNull() {
		op.facts.add(adopted(found.UserID))
		if _, err := r.setRoles(ctx, op, result); err != nil {
			return nil, err
		}
	}
	return &result, nil
}

func orNotAMember(err error, who string) error {
	if err != nil {
		return err
	}
	return advise(&org.NotFoundError{Kind: "member", Name: who}, "", policy.InviteAdvice)
}

// setRoles returns the roles that the member has afterwards, or null where that isn't known.
func (member) setRoles(ctx context.Context, op *operation, m memberModel) (types.Set, error) {
	id, wanted := m.ID.ValueString(), idsOf(m.RoleIDs)
	held, err := op.ChangeRoles(ctx, id, func([]string) []string { return wanted })
	switch {
	case op.HasLeft(ctx, id, err):
		err = orNotAMember(nil, id)
	case api.IsRuleRefusal(err):
		err = advise(err, policy.RoleIDs, "The vendor decides which members the organization may change, and which roles it may give and take. "+
			"The data source myorg_roles lists those.")
	case err == nil && !org.SameIDs(held, wanted):
		err = ifIgnored([]string{policy.RoleIDs})
	}
	return stringSet(held), err
}

func (member) read(ctx context.Context, op *operation, state memberModel) (*memberModel, error) {
	id := state.ID.ValueString()
	current, found, err := op.ListedMember(ctx, id, op.private.WrittenAt)
	if found && (state.importing() || !state.RoleIDs.IsNull()) {
		known := idsOf(state.RoleIDs)
		current.Roles, err = op.RolesOf(ctx, current, org.Expect[[]api.Role]{
			WrittenAt: op.private.WrittenAt, Agrees: func(roles []api.Role) bool { return org.SameIDs(api.RoleIDs(roles), known) },
		})
		if state.RoleIDs = knownOr(stringSet(api.RoleIDs(current.Roles)), state.RoleIDs); op.HasLeft(ctx, id, err) {
			found, err = false, nil
		}
	}
	if err != nil {
		return nil, err
	}
	if !found {
		op.facts.add(left(id))
		op.facts.add(left(emailAddress.of(state.Email)))
		return nil, nil
	}
	state.UserID, state.Email = state.ID, emailAddress.refreshed(state.Email, current.Email)
	state.AccessLevel = optionalString(string(current.AccessLevel))
	state.OnDestroy = knownOr(state.OnDestroy, types.StringValue(string(policy.RemoveRoles)))
	op.facts.noteOnDestroy(id, state.onDestroy())
	return &state, nil
}

func (r member) update(ctx context.Context, op *operation, c change[memberModel]) (memberModel, error) {
	result := c.plan
	if result.RoleIDs.IsNull() || result.RoleIDs.Equal(c.state.RoleIDs) {
		return result, nil
	}
	held, err := r.setRoles(ctx, op, result)
	if err != nil {
		result.RoleIDs = c.state.RoleIDs
		// A destroy takes away the roles in the state, so roles that this resource never managed stay out of it.
		if !result.RoleIDs.IsNull() {
			result.RoleIDs = knownOr(held, result.RoleIDs)
		}
	}
	return result, err
}

func (r member) delete(ctx context.Context, op *operation, state memberModel) error {
	id, owned := state.ID.ValueString(), idsOf(state.RoleIDs)
	how := state.onDestroy()
	if how != policy.RemoveMember && (how != policy.RemoveRoles || len(owned) == 0) {
		return nil
	}
	// A plan sees nothing of a tainted member's on_destroy.
	r.checkDestroyLevel(ctx, op, state)
	if configured := policy.OnDestroy(op.private.Deletion.OnDestroy); configured != "" {
		op.report(policy.WithdrawnPermission("member "+policy.MemberLabel(state.member()), how, configured))
	}
	if op.diags.HasError() {
		return nil
	}
	if how == policy.RemoveMember {
		return op.RemoveMember(ctx, id)
	}
	var wanted []string
	held, err := op.ChangeRoles(ctx, id, func(held []string) []string {
		// Under create_before_destroy, the new resource already manages these roles.
		if wanted = held; !op.facts.has(adopted(id)) {
			wanted = org.Without(held, owned)
		}
		return wanted
	})
	switch {
	case op.HasLeft(ctx, id, err):
		return nil
	case err == nil && !org.SameIDs(held, wanted):
		return ifIgnored([]string{policy.RoleIDs})
	}
	return err
}

func (member) resolve(ctx context.Context, op *operation, importID string) (string, error) {
	if api.IsUserID(importID) {
		return importID, nil
	}
	address, err := emailAddress(importID)
	if err != nil {
		return "", errImportForm
	}
	found, err := op.onlyMemberWith(ctx, address)
	return found.UserID, err
}

// find returns the member that user_id picks, or else email.
func (member) find(ctx context.Context, op *operation, m memberModel) (api.Member, error) {
	if !isKnown(m.UserID) {
		return op.onlyMemberWith(ctx, emailAddress.of(m.Email))
	}
	found, isMember, err := op.ListedMember(ctx, m.UserID.ValueString(), op.private.WrittenAt)
	if !isMember {
		err = orNotAMember(err, m.UserID.ValueString())
	}
	return found, err
}

func (op *operation) onlyMemberWith(ctx context.Context, address string) (api.Member, error) {
	switch matches, err := op.MembersWithEmail(ctx, address); len(matches) {
	case 0:
		return api.Member{}, orNotAMember(err, address)
	case 1:
		return matches[0], nil
	default:
		return api.Member{}, advise(errors.New(policy.SeveralMembers(address, matches)), "email", "")
	}
}
