package provider

import (
	"context"
	"errors"
	"fmt"
	"strings"
	"time"

	"github.com/hashicorp/terraform-plugin-framework/diag"
	"github.com/hashicorp/terraform-plugin-framework/resource/schema"
	"github.com/hashicorp/terraform-plugin-framework/resource/schema/booldefault"
	"github.com/hashicorp/terraform-plugin-framework/types"

	"terraform-provider-myorg/internal/api"
	"terraform-provider-myorg/internal/org"
	"terraform-provider-myorg/internal/policy"
)

type invitation struct{ identityProviderChild }

const expiresAtDescription = "When it expires, in RFC 3339."

func (invitation) kind() kind {
	return kind{
		name: "invitation", noun: "invitation",
		description: earlyAccess + "One e-mail that invites somebody to the organization. While it is pending, a change revokes it and sends another; " +
			"after that, only a change of `email` does. A destroy revokes it, and leaves a member alone.",
		idDescription: "The invitation's ID. For somebody who was a member already, their user ID.",
		identity:      []string{"id"}, importForms: "uinv_…",
		gone: "An invitation goes when it is revoked, or when another is sent to the same address.",
	}
}

func (invitation) attributes(context.Context) map[string]schema.Attribute {
	return map[string]schema.Attribute{
		"email": schema.StringAttribute{
			Required: true, Validators: inviteeAddress.validators(),
			MarkdownDescription: "Whom to invite. Somebody who is a member already gets no e-mail and no role.",
		},
		identityProviderID: schema.StringAttribute{
			Optional: true, Validators: idOf(api.IdentityProviderID).validators(),
			MarkdownDescription: "The identity provider that they sign in with to accept. Set this or `user_store_id`.",
		},
		policy.UserStoreID: schema.StringAttribute{
			Optional: true, Validators: idOf(api.UserStoreID).validators(),
			MarkdownDescription: "The user store, such as a password database, that they sign in with to accept. Set this or `identity_provider_id`.",
		},
		"custom_domain": schema.StringAttribute{
			Optional: true, Computed: true, Validators: domainName.validators(),
			MarkdownDescription: "Which of the vendor's custom domains the e-mail uses, such as `login.vendor.example`. " +
				"A vendor with several may require it. Auth0 never shows it, so the first value after an import is only recorded.",
		},
		policy.RoleIDs: schema.SetAttribute{
			Optional: true, Computed: true, ElementType: types.StringType, Validators: roleIDValidators(api.MaxPerCall),
			MarkdownDescription: "Up to 10 roles that they get on accepting. From then on, manage their roles with `myorg_member`.",
		},
		"inviter_name": schema.StringAttribute{
			Optional: true, Computed: true, Validators: canonicalForm(policy.ShortText(300)).validators(),
			MarkdownDescription: "Who the e-mail says that it is from.",
		},
		"ttl": schema.StringAttribute{
			Optional: true, Computed: true, Validators: invitationTTL.validators(),
			MarkdownDescription: "How long it can be accepted, such as `7d` or `12h`; at most 30 days. Left out, it is 7 days.",
		},
		"resend_when_expired": schema.BoolAttribute{
			Optional: true, Computed: true, Default: booldefault.StaticBool(false),
			MarkdownDescription: "Whether a plan that finds it expired sends a new one. The default is `false`.",
		},
		"status":     schema.StringAttribute{Computed: true, MarkdownDescription: "`pending`, `accepted` or `expired`."},
		"expires_at": schema.StringAttribute{Computed: true, MarkdownDescription: expiresAtDescription},
		"invitation_url": schema.StringAttribute{
			Computed: true, Sensitive: true, MarkdownDescription: "The link in the e-mail. It is null unless the invitation is pending.",
		},
	}
}

func (invitation) label(m invitationModel) string {
	if m.Email.IsNull() {
		return firstKnown(m.ID)
	}
	return "for " + firstKnown(m.Email)
}

func (invitation) fields(invitationModel) map[string]string {
	return map[string]string{
		"invitees": "email", "invitees/0/roles": policy.RoleIDs, "inviter": "inviter_name", "ttl_sec": "ttl",
		identityProviderID: identityProviderID, policy.UserStoreID: policy.UserStoreID,
	}
}

func (invitation) validate(config invitationModel, diags *diag.Diagnostics) {
	const exactlyOne = "Set exactly one of identity_provider_id and user_store_id."
	switch {
	case config.IdentityProviderID.IsNull() && config.UserStoreID.IsNull():
		addError(diags, identityProviderID, "The invitation needs a way to sign in", exactlyOne)
	case isKnown(config.IdentityProviderID) && isKnown(config.UserStoreID):
		addError(diags, policy.UserStoreID, "The invitation has two ways to sign in", exactlyOne)
	}
}

func (r invitation) create(ctx context.Context, op *operation, c change[invitationModel]) (*invitationModel, error) {
	result, address := c.plan, inviteeAddress.of(c.plan.Email)
	if !op.claimCreation(r.kind(), "email", address) {
		return nil, nil
	}
	result.ExpiresAt = types.StringNull()
	if existing, isMember, err := op.MemberWithEmail(ctx, address); err != nil {
		return nil, err
	} else if isMember {
		return result.withComputed(api.Invitation{ID: existing.UserID}, org.Accepted), nil
	}

	sent, err := op.Invite(ctx, result.terms(), api.Invitee{Email: address, RoleIDs: idsOf(result.RoleIDs)}, op.now())
	if joined, ok := errors.AsType[*org.JoinedError](err); ok {
		return result.withComputed(api.Invitation{ID: joined.UserID}, org.Accepted), nil
	}
	if err != nil {
		return nil, op.adviseOnInvitation(err, result)
	}
	// A tenant that ignores the user store has sent a link that may lead to another way of signing in.
	if isKnown(result.UserStoreID) && sent.ConnectionID() != result.UserStoreID.ValueString() {
		result.UserStoreID = optionalString(sent.UserStoreID)
		return result.withComputed(sent, org.Pending), fmt.Errorf("the e-mail was sent: %w", ifIgnored([]string{policy.UserStoreID}))
	}
	// An error would taint it, and the replacement would be a second e-mail.
	if ignored := result.ignoredIn(sent); len(ignored) > 0 {
		op.diags.AddAttributeWarning(argumentPath(ignored[0]), "The invitation is not quite as configured", fmt.Sprintf(
			"It was sent to %s, but the tenant's answer has another value for %s. The vendor may have fixed or limited this setting.",
			address, strings.Join(ignored, ", ")))
	}
	return result.withComputed(sent, org.Pending), nil
}

func (op *operation) adviseOnInvitation(err error, m invitationModel) error {
	connection, _ := m.connection()
	_, exists := errors.AsType[*org.ExistsError](err)
	_, maybeSent := errors.AsType[*org.MaybeSentError](err)
	const uncertain = "It is uncertain whether an e-mail was sent to this address: an earlier try ended without saying so. "
	switch {
	case exists && maybeSent:
		return advise(err, "email", uncertain+"That invitation may be from that try, or somebody else's. No other was sent, since it would revoke that one.")
	case exists:
		return advise(err, "email", "No e-mail was sent, since a new invitation would revoke that one. "+
			"If it is this resource's predecessor, turn create_before_destroy off.")
	case api.IsNotFound(err):
		return advise(err, connection, "Check "+connection+". If it is right, ask the vendor: "+
			`"Please set invitation_landing_client_id in our client's My Organization configuration."`)
	case api.IsRuleRefusal(err) && maybeSent:
		return advise(err, "email", uncertain+"Plan again in a minute: if there is an invitation, the plan gives the block that imports it. "+
			"Otherwise check the address, "+connection+" and the roles.")
	case api.IsRuleRefusal(err):
		advice := "No e-mail was sent to this address. Check it, " + connection + " and the roles."
		if isKnown(m.CustomDomain) {
			advice += " custom_domain must be one of the vendor's custom domains."
		} else if api.IsConflict(err) {
			advice += " If the vendor has several custom domains, set custom_domain."
		}
		if policy.NeedsFeature(connection) && api.MayRefuseNewField(err) && !op.showedFeature(connection) {
			advice += " If those are right: " + policy.FeatureAdvice(connection)
		}
		return advise(err, "email", advice)
	default:
		return op.adviseOnFeature(err, connection)
	}
}

func (r invitation) read(ctx context.Context, op *operation, state invitationModel) (*invitationModel, error) {
	if state.status() == org.Accepted {
		return &state, nil
	}
	id := state.ID.ValueString()
	if state.importing() {
		current, found, err := op.Invitation(ctx, id, op.private.WrittenAt)
		if !found {
			return nil, err
		}
		if current.RoleIDs, err = op.InvitationRoleIDs(ctx, current); err != nil {
			return nil, err
		}
		state = importedInvitation(current)
	}
	expiresAt, _ := time.Parse(time.RFC3339, state.ExpiresAt.ValueString())
	known := api.Invitation{ID: id, Invitee: api.Invitee{Email: inviteeAddress.of(state.Email)}, ExpiresAt: expiresAt, URL: state.URL.ValueString()}
	current, fate, err := op.InvitationStatusOf(ctx, known, op.private.WrittenAt, op.now())
	if err != nil || fate == org.Revoked {
		return nil, err
	}
	return state.withComputed(current, fate), nil
}

func (invitation) update(_ context.Context, _ *operation, c change[invitationModel]) (invitationModel, error) {
	return c.plan, nil
}

func (invitation) delete(ctx context.Context, op *operation, state invitationModel) error {
	id := state.ID.ValueString()
	if state.status() != org.Accepted {
		return op.RevokeInvitation(ctx, id)
	}
	if !api.InvitationID.Matches(id) {
		return nil
	}
	// Somebody who joined another way has left the link unused, and it still gives its roles.
	current, found, err := op.Invitation(ctx, id, time.Time{})
	if !found || current.Expired(op.now()) {
		return err
	}
	if err = op.RevokeInvitation(ctx, id); api.IsRuleRefusal(err) {
		return nil // A tenant that keeps used invitations may refuse to revoke them.
	}
	return err
}

func (invitation) resolve(_ context.Context, _ *operation, importID string) (string, error) {
	if !api.InvitationID.Matches(importID) {
		return "", errImportForm
	}
	return importID, nil
}
