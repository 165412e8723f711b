package policy

import (
	"fmt"
	"slices"
	"strings"

	"terraform-provider-myorg/internal/api"
	"terraform-provider-myorg/internal/idp"
)

// The arguments that need a feature which not every tenant has.
const (
	ThirdPartyClientAccess       = "third_party_client_access"
	UseForThirdPartyClientAccess = "use_for_third_party_client_access"
	CrossAppAccessEnabled        = "cross_app_access_enabled"
	UserStoreID                  = "user_store_id"
)

var features = map[string]string{
	ThirdPartyClientAccess:       "third-party application access",
	UseForThirdPartyClientAccess: "third-party application access",
	CrossAppAccessEnabled:        "Cross App Access",
	UserStoreID:                  "user stores",
}

// NeedsFeature reports whether an argument is one of those.
func NeedsFeature(argument string) bool { return features[argument] != "" }

// FirstFeature returns the first of the arguments that needs such a feature, or "".
func FirstFeature(arguments []string) string {
	if i := slices.IndexFunc(arguments, NeedsFeature); i >= 0 {
		return arguments[i]
	}
	return ""
}

// FeatureAdvice is for a tenant that has refused or ignored such an argument.
func FeatureAdvice(argument string) string {
	return fmt.Sprintf("Either the tenant lacks the feature that %s needs, %s, or the vendor doesn't allow this value. %s %s",
		argument, features[argument], wayWithout(argument), AskForFeature(argument))
}

func wayWithout(argument string) string {
	if argument == UserStoreID {
		return "Use identity_provider_id instead."
	}
	return "Take the argument out."
}

// AskForFeature gives the sentence for the vendor.
func AskForFeature(argument string) string {
	return askVendor("Please enable " + features[argument] + " for our client in the My Organization API.")
}

// LacksFeature refuses such an argument. evidence is a sentence that says what shows the lack.
func LacksFeature(argument, evidence string) []Finding {
	return refuse(argument, "The tenant lacks this feature", fmt.Sprintf("%s needs %s. %s %s\n\n%s",
		argument, features[argument], evidence, wayWithout(argument), AskForFeature(argument)))
}

// AllowOrBlock checks a value of third_party_client_access.
func AllowOrBlock(text string) (string, error) {
	if text != "allow" && text != "block" {
		return "", fmt.Errorf(`%q is neither "allow" nor "block"`, text)
	}
	return text, nil
}

// ThirdPartyOffered refuses either argument for third-party applications where the vendor has no rule for them.
func ThirdPartyOffered(vendor Vendor, argument string) []Finding {
	if !vendor.HasConfiguration || vendor.ThirdPartyClientAccess != nil {
		return nil
	}
	return LacksFeature(argument, "The vendor's configuration has no rule for it, so the tenant is an older one or has it switched off.")
}

// ThirdPartyAccess refuses a value for the organization that the vendor doesn't list, even if it is the default.
func ThirdPartyAccess(vendor Vendor, value string) []Finding {
	rule := vendor.ThirdPartyClientAccess
	if rule == nil || len(rule.Allowed) == 0 || slices.Contains(rule.Allowed, value) {
		return ThirdPartyOffered(vendor, ThirdPartyClientAccess)
	}
	return refuse(ThirdPartyClientAccess, "The vendor doesn't allow this value",
		fmt.Sprintf("%s may only be %q. Set that, or take the argument out.\n\n%s", ThirdPartyClientAccess, strings.Join(rule.Allowed, " or "),
			askVendor(fmt.Sprintf("Please add %s to the allowed values of third_party_client_access in our client's My Organization configuration.", value))))
}

// CrossAppAccess refuses a value that the vendor's rule for the strategy doesn't allow.
func CrossAppAccess(vendor Vendor, strategy api.Strategy, enabled bool) []Finding {
	rule, name := vendor.Strategies[strategy].CrossAppAccess, idp.Name(strategy)
	switch {
	case !vendor.HasProfile || rule.Allows(enabled):
		return nil
	case rule.Status != nil:
		return refuse(CrossAppAccessEnabled, "The vendor doesn't allow this value",
			fmt.Sprintf("For %s, the vendor's connection profile doesn't let %s be %t. Take the argument out.\n\n%s", name, CrossAppAccessEnabled, enabled,
				askVendor(fmt.Sprintf("Please allow both Cross App Access statuses for %s in our client's connection profile.", strategy))))
	case !slices.Contains(api.CrossAppStrategies(), strategy):
		return refuse(CrossAppAccessEnabled, "This protocol has no Cross App Access",
			fmt.Sprintf("Auth0 offers Cross App Access only for oidc, okta and saml, and this identity provider uses %s. Take the argument out.", name))
	default:
		return LacksFeature(CrossAppAccessEnabled,
			fmt.Sprintf("The vendor's connection profile has no rule for it under %s, so the tenant is an older one or has it switched off.", name))
	}
}

// UnverifiedIssuer warns of Cross App Access for an issuer whose host is under no verified domain.
func UnverifiedIssuer(host string) []Finding {
	return WarnOnce(host, CrossAppAccessEnabled, "The issuer's domain is not verified", fmt.Sprintf(
		"Auth0 enables Cross App Access only where the issuer's domain is a verified domain of the organization, and %s is not, so the tenant may refuse this. "+
			"Use an issuer under your own domain, verify that domain, and give this resource a depends_on for its myorg_domain_verification.", host))
}

// NoIssuer warns of Cross App Access for a SAML identity provider that names no issuer.
func NoIssuer() []Finding {
	return warn(CrossAppAccessEnabled, "Cross App Access needs an issuer",
		"A SAML identity provider needs your IdP's OpenID Connect issuer for it, so the tenant may refuse this. Set saml.discovery_url.")
}
