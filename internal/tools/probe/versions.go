package probe

import (
	"cmp"
	"context"
	"slices"
	"strings"

	"terraform-provider-myorg/internal/api"
	"terraform-provider-myorg/internal/testing/livetenant"
)

var errNoConfiguration = livetenant.Unavailable("the tenant doesn't show its configuration and its connection profile")

func (p *prober) newerRules(context.Context) (string, error) {
	if !p.Vendor.HasConfiguration || !p.Vendor.HasProfile {
		return "", errNoConfiguration
	}
	var shown []string
	note := func(rule string, isShown bool) {
		if isShown && !slices.Contains(shown, rule) {
			shown = append(shown, rule)
		}
	}
	note("third_party_client_access", p.Vendor.ThirdPartyClientAccess != nil)
	note("domain_verification", p.Vendor.DomainAliases.Verification != "")
	for _, features := range p.Vendor.Strategies {
		note("cross_app_access_resource_app", features.CrossAppAccess.Status != nil)
		note("provisioning", features.ShowsProvisioningRules())
	}
	slices.Sort(shown)
	return cmp.Or(strings.Join(shown, ", "), "none"), nil
}

func (p *prober) userStores(ctx context.Context) (string, error) {
	if err := p.Grants(api.ScopeReadUserStores); err != nil {
		return "", err
	}
	if _, err := p.API.UserStores(ctx); err != nil {
		return status(err)
	}
	return "200", nil
}

// newField sends Cross App Access as disabled, which opens nothing if the tenant takes it.
func (p *prober) newField(ctx context.Context) (string, error) {
	if !p.Vendor.HasProfile {
		return "", errNoConfiguration
	}
	made, err := p.provider()
	if err != nil {
		return "", err
	}
	if p.Vendor.Strategies[made.Strategy].CrossAppAccess.Status != nil {
		return "", livetenant.Unavailable("the feature that this would try, Cross App Access, is on")
	}
	answer, err := p.API.UpdateIdentityProvider(ctx, made.ID, api.IdentityProviderSettings{CrossAppAccess: api.CrossAppAccess{Enabled: new(false)}})
	if err != nil {
		return status(err)
	}
	return either(answer.CrossAppAccess.Enabled == nil, "200, and it is ignored", "200, and it is stored"), nil
}

func (p *prober) newParameter(ctx context.Context) (string, error) {
	members, err := p.members(ctx)
	if p.headers.last().refusedLevel {
		return "400", err
	}
	hasLevels := slices.ContainsFunc(members, func(m api.Member) bool { return m.AccessLevel != "" })
	return either(hasLevels, "200, with levels", either(len(members) > 0, "200, without levels", "200, and there are no members")), err
}
