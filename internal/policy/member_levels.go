package policy

import (
	"cmp"
	"fmt"

	"terraform-provider-myorg/internal/api"
)

// MemberRolesLevel refuses a change of roles that the member's access level doesn't allow.
func MemberRolesLevel(member api.Member) []Finding {
	return memberLevel(member, RoleIDs, "changing their roles", "Put role_ids back to the roles that they have, or take it out.")
}

// MemberDestroyLevel refuses a destroy that the member's access level doesn't allow.
func MemberDestroyLevel(member api.Member, how OnDestroy) []Finding {
	return memberLevel(member, onDestroy, fmt.Sprintf("a destroy under on_destroy = %q", how),
		`To stop managing them, set on_destroy = "abandon". `+applyFirst)
}

func memberLevel(member api.Member, argument, action, wayOut string) []Finding {
	if !member.AccessLevel.Below(api.AccessLimited) {
		return nil
	}
	return refuse(argument, fmt.Sprintf("Not allowed at access level %q", member.AccessLevel),
		fmt.Sprintf("The vendor has set member %s to access level %q, and %s needs %q.\n\n%s %s",
			MemberLabel(member), member.AccessLevel, action, api.AccessLimited, wayOut,
			askVendor(fmt.Sprintf("Please set our organization's member access level to full for the connection of user %q.", member.UserID))))
}

// InvitationLevel warns of inviting through a connection whose member level is below full. Auth0's own pages don't
// offer that, and whether the API refuses it isn't documented.
func InvitationLevel(argument, connectionID string, level api.AccessLevel) []Finding {
	if !level.Below(api.AccessFull) {
		return nil
	}
	return WarnOnce(connectionID, argument, "Invitations may be refused", fmt.Sprintf(
		"The vendor has set the member access level of connection %s to %q, and invitations may need %q. If the apply is refused: %s",
		connectionID, level, api.AccessFull,
		askVendor(fmt.Sprintf("Please set our organization's member access level for connection %s to full.", connectionID))))
}

// InvitationThroughUserStore warns of a user store that isn't among those listed, is disabled, or has a low member level.
func InvitationThroughUserStore(id string, listed []api.UserStore) []Finding {
	for _, store := range listed {
		switch {
		case store.ID != id:
		case store.IsEnabled != nil && !*store.IsEnabled:
			return WarnOnce(id, UserStoreID, "The user store is disabled", fmt.Sprintf(
				"Nobody can sign in through %q, so the invitation may be refused and can't be accepted. %s", cmp.Or(store.Name, id),
				askVendor("Please enable connection "+id+" for our organization.")))
		default:
			return InvitationLevel(UserStoreID, id, store.MemberAccessLevel)
		}
	}
	return WarnOnce(id, UserStoreID, "No such user store", "The organization has no user store "+id+" that you can see, so the invitation may be refused. "+
		"The data source myorg_user_stores lists them. For an identity provider, set identity_provider_id instead.")
}
