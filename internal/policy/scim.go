package policy

import (
	"fmt"
	"slices"
	"strings"
	"time"

	"terraform-provider-myorg/internal/api"
	"terraform-provider-myorg/internal/idp"
)

const (
	identityProviderID = "identity_provider_id"
	// MaxSCIMTokens is Auth0's limit for one identity provider.
	MaxSCIMTokens = 2
)

// SCIMLevel checks the access level for a write to provisioning or SCIM tokens. At level limited it only warns,
// since Auth0 doesn't say what that allows.
func SCIMLevel(provider api.IdentityProvider) []Finding {
	if provider.Level() == api.AccessLimited {
		return WarnOnce(provider.ID, identityProviderID, `This may be refused at access level "limited"`,
			fmt.Sprintf(`The vendor has set identity provider %s to access level "limited". Auth0 doesn't document whether that allows `+
				"changes to provisioning and SCIM tokens. If the apply is refused: %s", Label(provider), askForLevel(provider, api.AccessFull)))
	}
	return needsLevel(provider, api.AccessFull, identityProviderID, "changing its provisioning or SCIM tokens",
		"To stop managing them and leave them in place, use a removed block with destroy = false.")
}

// SCIMOffered refuses provisioning for a strategy that has none.
func SCIMOffered(vendor Vendor, provider api.IdentityProvider) []Finding {
	const summary = "This identity provider has no SCIM"
	name := idp.Name(provider.Strategy)
	features, described := vendor.Strategies[provider.Strategy]
	described = described && features.EnabledFeatures != nil
	offered := slices.Contains(features.EnabledFeatures, "provisioning") &&
		(features.ProvisioningMethods == nil || slices.Contains(features.ProvisioningMethods, "scim"))
	known, isKnown := idp.ForStrategy(provider.Strategy)
	switch {
	case offered:
		return nil
	case isKnown && !known.SCIM:
		var with []string
		for _, other := range idp.All {
			if other.SCIM {
				with = append(with, other.Attribute)
			}
		}
		return refuse(identityProviderID, summary, fmt.Sprintf("Identity provider %s uses %s, and Auth0 offers SCIM only for %s.",
			Label(provider), name, strings.Join(with, ", ")))
	case described:
		return refuse(identityProviderID, summary, fmt.Sprintf("The vendor's profile doesn't enable SCIM for %s, which identity provider %s uses.\n\n%s",
			name, Label(provider), askVendor(fmt.Sprintf("Please enable SCIM for %s in our client's connection profile.", provider.Strategy))))
	default:
		return nil
	}
}

// Revocation warns that an action on provisioning, such as "Deleting provisioning", revokes its live tokens.
// renewed says that provisioning is on afterwards, so that a token's resource can get a new one.
func Revocation(argument, action string, tokens []api.SCIMToken, now time.Time, renewed bool) []Finding {
	live := tokenIDs(tokens, now, false)
	if len(live) == 0 {
		return nil
	}
	return revocation(argument, action, ": "+strings.Join(live, ", "), renewed)
}

// UnlistedRevocation is Revocation where the tokens can't be read.
func UnlistedRevocation(argument, action string, renewed bool) []Finding {
	return revocation(argument, action, "", renewed)
}

func revocation(argument, action, which string, renewed bool) []Finding {
	after := "Your IdP can't provision users any more."
	if renewed {
		after = "Your IdP can't provision users until it has a new one. A myorg_scim_token that stays in the configuration gets its new value in the same apply."
	}
	return warn(argument, "SCIM tokens will be revoked", fmt.Sprintf("%s revokes every SCIM token of this identity provider%s. %s", action, which, after))
}

// RoomForTokens checks that the added tokens fit beside those that stay. Auth0 doesn't say whether expired ones
// count, so those cause only a warning.
func RoomForTokens(staying []api.SCIMToken, added int, now time.Time) []Finding {
	live, expired := tokenIDs(staying, now, false), tokenIDs(staying, now, true)
	switch {
	case added == 0 || len(staying)+added <= MaxSCIMTokens:
		return nil
	case len(live)+added > MaxSCIMTokens:
		return refuse(identityProviderID, "An identity provider can have only two SCIM tokens",
			fmt.Sprintf("It has %d in use %v, and this plan adds %d. Remove one in an apply of its own first (with -target, if need be), or import one that exists. "+
				"If the plan shows one as deposed, take its block out for one apply.",
				len(live), live, added))
	default:
		return warn(identityProviderID, "Expired SCIM tokens may be in the way",
			fmt.Sprintf("An identity provider can have two tokens, and expired ones may count: %s. If the apply is refused, revoke them first.",
				strings.Join(expired, ", ")))
	}
}

// RoomForRotation warns that a token can't be made before its predecessor goes.
// Terraform doesn't tell a provider whether create_before_destroy is set.
func RoomForRotation(tokens []api.SCIMToken) []Finding {
	if len(tokens) < MaxSCIMTokens {
		return nil
	}
	return warn(identityProviderID, "No room to rotate this SCIM token without a gap",
		"The identity provider has two tokens, which is the limit. With create_before_destroy the apply will fail, so remove the other token first.")
}

// RevokedFirst warns of replacing a token that works. Terraform doesn't tell a provider whether create_before_destroy is set.
func RevokedFirst(argument, token string) []Finding {
	return warn(argument, "The old SCIM token goes first",
		"Unless the plan shows +/-, token "+token+" is revoked before the new one is made, and if the tenant refuses that one, none is left. "+
			"Either way, your IdP can't provision users until it has the new value. Set overlap to keep the old one working meanwhile.")
}

// Rotation says which token makes room for a new one under overlap. previous may be empty.
func Rotation(current, previous string, noRoom bool) []Finding {
	const full = "An identity provider can have two tokens, and both places are taken. "
	switch {
	case previous != "":
		return warn("overlap", "The previous SCIM token goes first",
			full+"Token "+previous+" is revoked before the new one is made, and "+current+" keeps working. Check that your IdP no longer uses "+previous+".")
	case noRoom:
		return warn("overlap", "The old SCIM token goes first",
			full+"The other token is not this resource's and is left alone, so "+current+" is revoked before the new one is made, with no overlap. "+
				"To keep the overlap, remove the other token in an apply of its own first.")
	}
	return nil
}

// TokenChangeForbidden warns that the access level forbids a token's renewal or revocation. The plan leaves that step out,
// so that its other changes can be applied.
func TokenChangeForbidden(token string) []Finding {
	return warn("", "This SCIM token can't be renewed or revoked",
		"The identity provider's access level forbids changes to its tokens, so "+token+" is not renewed and its previous token is not revoked. "+
			askVendor("Please set our organization's access level for this connection to full."))
}

// KeepersRecorded warns that an imported token's first keepers don't rotate it.
func KeepersRecorded(token string) []Finding {
	return warn("keepers", "No new SCIM token is made",
		"Token "+token+" was imported, so its value is unknown and the token attribute stays null. The first keepers after an import are only recorded. "+
			"To get a token whose value you have, apply this and change keepers once more, or use -replace.")
}

func tokenIDs(tokens []api.SCIMToken, now time.Time, expired bool) []string {
	var ids []string
	for _, token := range tokens {
		if token.Expired(now) == expired {
			ids = append(ids, token.ID)
		}
	}
	slices.Sort(ids)
	return ids
}
