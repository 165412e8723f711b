package api

import (
	"context"
	"math"
	"net/http"
	"time"
)

// DeletionBehavior says what deleting an identity provider does to its users.
type DeletionBehavior string

const (
	// DeletionAllow deletes every user who came through the identity provider.
	DeletionAllow DeletionBehavior = "allow"
	// DeletionAllowIfEmpty refuses the delete while it has users.
	DeletionAllowIfEmpty DeletionBehavior = "allow_if_empty"
)

// Configuration is what the vendor allows this client.
type Configuration struct {
	// AllowedStrategies is nil where the tenant doesn't say.
	AllowedStrategies []Strategy       `json:"allowed_strategies"`
	DeletionBehavior  DeletionBehavior `json:"connection_deletion_behavior"`
	// ThirdPartyClientAccess is nil where the tenant lacks the feature.
	ThirdPartyClientAccess *ValueRule `json:"third_party_client_access"`
}

// ValueRule is the vendor's rule for a setting that has a few named values.
type ValueRule struct {
	Default string   `json:"default_value"`
	Allowed []string `json:"allowed_values"`
}

func (Configuration) complete() bool { return true }

// DomainVerification says how identity providers and domains go together.
// Only newer tenants report it.
type DomainVerification string

const (
	// DomainsNone allows no domain links.
	DomainsNone DomainVerification = "none"
	// DomainsRequired demands a domain on every enabled identity provider.
	DomainsRequired DomainVerification = "required"
)

// Profile is the vendor's connection profile.
type Profile struct {
	Organization struct {
		CanSetShowAsButton            *bool `json:"can_set_show_as_button"`
		CanSetAssignMembershipOnLogin *bool `json:"can_set_assign_membership_on_login"`
	} `json:"organization"`
	// Strategies is keyed as identity providers spell their strategy.
	Strategies    map[Strategy]StrategyFeatures `json:"strategies"`
	DomainAliases struct {
		Verification DomainVerification `json:"domain_verification"`
	} `json:"domain_aliases_config"`
}

func (Profile) complete() bool { return true }

// StrategyFeatures is what the profile turns on for one strategy.
type StrategyFeatures struct {
	EnabledFeatures     []string           `json:"enabled_features"`
	ProvisioningMethods []string           `json:"provisioning_methods"`
	CrossAppAccess      CrossAppAccessRule `json:"cross_app_access_resource_app"`
	Provisioning        struct {
		OnLogin string `json:"on_login"`
		SCIM    struct {
			Tokens TokenRule `json:"tokens"`
		} `json:"scim"`
	} `json:"provisioning"`
}

// ShowsProvisioningRules reports whether the vendor's profile has any of the rules that came with the API of September 2026.
func (f StrategyFeatures) ShowsProvisioningRules() bool {
	tokens := f.Provisioning.SCIM.Tokens
	return f.Provisioning.OnLogin != "" || tokens.LifetimeIfUnset() > 0 || tokens.Scopes != nil
}

// TokenRule is what the vendor has set for SCIM tokens. A lifetime that isn't set is zero.
type TokenRule struct {
	Default Seconds  `json:"default_expiry"`
	Max     Seconds  `json:"max_allowed_expiry"`
	Scopes  []string `json:"scopes"`
}

// LifetimeIfUnset returns how long a token lasts that is made without a lifetime, or zero if it never expires.
func (r TokenRule) LifetimeIfUnset() time.Duration {
	if r.Default <= 0 || (r.Max > 0 && r.Max < r.Default) {
		return r.Max.Duration()
	}
	return r.Default.Duration()
}

// Seconds is a length of time as the API writes it.
type Seconds float64

// Duration returns whole seconds, from zero up to the longest that a Duration holds.
func (s Seconds) Duration() time.Duration {
	return time.Duration(min(max(s, 0), Seconds(math.MaxInt64/time.Second))) * time.Second
}

// Configuration reads the allowed strategies and the deletion behaviour.
func (c *Client) Configuration(ctx context.Context) (Configuration, error) {
	return call[Configuration](ctx, c, newRequest(http.MethodGet, ScopeReadConfiguration, "config"))
}

// Profile reads the connection profile.
func (c *Client) Profile(ctx context.Context) (Profile, error) {
	profile, err := call[Profile](ctx, c, newRequest(http.MethodGet, ScopeReadConfiguration, "config", "identity-providers"))
	// This endpoint alone spells the strategy without its hyphen.
	const unhyphenated = "googleapps"
	if features, ok := profile.Strategies[unhyphenated]; ok {
		delete(profile.Strategies, unhyphenated)
		profile.Strategies[StrategyGoogleApps] = features
	}
	return profile, err
}
