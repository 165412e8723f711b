package org

import (
	"slices"

	"terraform-provider-myorg/internal/api"
)

// Features are parts of the API of September 2026 that a tenant may lack.
type Features struct {
	ThirdPartyAccess, CrossAppAccess, Provisioning, UserStores bool
}

// FeaturesShown returns those of which this run has seen the vendor's rule or a list. It sends no request.
func (o *Organization) FeaturesShown() Features {
	shown := Features{UserStores: len(o.userStores.peek()) > 0}
	for _, configuration := range o.configuration.peek() {
		shown.ThirdPartyAccess = configuration.ThirdPartyClientAccess != nil
	}
	for _, profile := range o.profile.peek() {
		for _, rules := range profile.Strategies {
			shown.CrossAppAccess = shown.CrossAppAccess || rules.CrossAppAccess.Status != nil
			shown.Provisioning = shown.Provisioning || rules.ShowsProvisioningRules()
		}
	}
	return shown
}

// ShowsNewerAPI reports whether an answer in this run has had a field that came with that API. No endpoint gives the
// API's version, so this decides on reads that an older tenant would answer to no purpose.
func (o *Organization) ShowsNewerAPI() bool {
	return o.FeaturesShown() != Features{} || o.members.showedLevel.Load() ||
		slices.ContainsFunc(o.details.peek(), func(d api.Details) bool { return d.ThirdPartyClientAccess != "" }) ||
		slices.ContainsFunc(o.identityProviders.peek(), func(p api.IdentityProvider) bool {
			return p.MemberAccessLevel != "" || p.UseForThirdPartyClientAccess != nil || p.CrossAppAccess.Enabled != nil
		})
}

// MayShowTokenRules reports whether Profile is worth asking for the vendor's rules on SCIM tokens: it has been read
// already, or the tenant is one that reports them.
func (o *Organization) MayShowTokenRules() bool {
	return len(o.profile.peek()) > 0 || o.ShowsNewerAPI()
}
