package livetenant

import (
	"context"
	"net/url"
	"slices"
	"strings"

	"terraform-provider-myorg/internal/api"
)

// OtherThirdPartyAccess returns the value that the details don't have, or "" unless the vendor allows both it and the way back.
func (t *Tenant) OtherThirdPartyAccess(details api.Details) string {
	rule := t.Vendor.ThirdPartyClientAccess
	if rule == nil || !slices.Contains(rule.Allowed, "allow") || !slices.Contains(rule.Allowed, "block") {
		return ""
	}
	return map[string]string{"allow": "block", "block": "allow"}[details.ThirdPartyClientAccess]
}

// CrossAppStrategy picks a strategy that can have Cross App Access, and prefers one that the vendor has a rule for.
func (t *Tenant) CrossAppStrategy() (api.Strategy, error) {
	if !t.Vendor.HasProfile {
		return "", Unavailable("the tenant reports no connection profile, which would show whether it has Cross App Access")
	}
	allowed := slices.DeleteFunc(api.CrossAppStrategies(), func(s api.Strategy) bool { return t.Allows(s) != nil })
	if len(allowed) == 0 {
		return "", Unavailable("the vendor allows none of SAML, a given Okta domain and a given OIDC issuer")
	}
	withRule := slices.IndexFunc(allowed, func(s api.Strategy) bool { return t.Vendor.Strategies[s].CrossAppAccess.Status != nil })
	return allowed[max(withRule, 0)], nil
}

// HasVerifiedIssuer requires that the issuer given for a strategy is a verified domain, without which Cross App Access stays off.
func (t *Tenant) HasVerifiedIssuer(ctx context.Context, strategy api.Strategy) error {
	var host string
	if issuer, err := url.Parse(t.Given.OIDCIssuer); err == nil && strategy == api.StrategyOIDC {
		host = issuer.Hostname()
	} else if strategy == api.StrategyOkta {
		host = t.Given.OktaDomain
	}
	if err := t.Grants(api.ScopeReadDomains); err != nil {
		return err
	}
	domains, err := t.API.Domains(ctx)
	if err == nil && !slices.ContainsFunc(domains, func(d api.Domain) bool { return d.Verified() && strings.EqualFold(d.Name, host) }) {
		return Unavailable("enabling Cross App Access takes a verified domain of the organization in %s or %s", OktaDomainVariable, OIDCIssuerVariable)
	}
	return err
}

// OpenUserStore requires a user store that people may be invited through.
func (t *Tenant) OpenUserStore(ctx context.Context) (api.UserStore, error) {
	if err := t.Grants(api.ScopeReadUserStores); err != nil {
		return api.UserStore{}, err
	}
	stores, err := t.API.UserStores(ctx)
	if err != nil && !api.IsWithheld(err) {
		return api.UserStore{}, err
	}
	for _, store := range stores {
		if (store.IsEnabled == nil || *store.IsEnabled) && !store.MemberAccessLevel.Below(api.AccessFull) {
			return store, nil
		}
	}
	return api.UserStore{}, Unavailable("the tenant shows no user store that is enabled and at member access level full")
}
