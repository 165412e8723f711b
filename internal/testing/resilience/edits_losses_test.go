package resilience

import "slices"

// unavoidableLoss is an exemption from the second rule: Terraform's order takes something away before its successor can exist.
type unavoidableLoss struct {
	name    string
	applies func(a *attempt, lost fact) bool
}

var unavoidableLosses = []unavoidableLoss{
	{"an identity provider went before its successor was complete, as the plan warned", func(a *attempt, lost fact) bool {
		old := a.from.idp(lost.owner)
		if old == nil || a.before.IdentityProvider(old.name) == nil {
			return false
		}
		identity := identityOf(idpType, old.key)
		gone := a.after.IdentityProvider(a.before.IdentityProvider(old.name).ID) == nil
		return gone && a.ends(identity) && (a.warned(old.name) || a.forces(identity))
	}},
	{"what hung on a replaced identity provider went, and then something other than its delete failed", func(a *attempt, lost fact) bool {
		old := a.from.idp(lost.owner)
		return old != nil && lost.kind != idpFact && a.replacesIdentityProvider(*old) && !anyMentions(a.errors(), "destroy the identity provider")
	}},
	{"a resource with a new address and no moved block was destroyed, and its successor wasn't made", func(a *attempt, lost fact) bool {
		switch lost.kind {
		case tokenFact:
			return a.displaces(identityOf(provisioningType, lost.owner)) ||
				slices.ContainsFunc(a.from.idp(lost.owner).tokens, func(t tokenLayout) bool { return a.displaces(identityOf(tokenType, lost.owner, t.key)) })
		case linkFact:
			return slices.ContainsFunc(a.from.domains, func(d domainLayout) bool {
				return d.name == lost.detail && (a.displaces(identityOf(linkType, lost.owner, d.key)) || a.displaces(identityOf(domainType, d.key)))
			})
		}
		return lost.kind == provisioningFact && a.displaces(identityOf(provisioningType, lost.owner))
	}},
	{"a link resource was destroyed, and the domains argument that takes over wasn't reached", func(a *attempt, lost fact) bool {
		return lost.kind == linkFact && a.from.idp(lost.owner).linking != byArgument && a.to.idp(lost.owner).linking == byArgument &&
			(anyMentions(a.errors(), "create the domain "+lost.detail) || a.replacesIdentityProvider(*a.from.idp(lost.owner)))
	}},
	// The provider can tell a tainted identity provider's successor only by its name.
	{"a tainted identity provider was renamed too, and its delete was refused", func(a *attempt, lost fact) bool {
		old := a.from.idp(lost.owner)
		return old != nil && lost.kind != idpFact && slices.Contains(a.tainted, identityOf(idpType, old.key)) && a.to.idp(old.key).name != old.name
	}},
	{"a provider that serves several runs deletes no identity provider early, and the delete was refused", func(a *attempt, lost fact) bool {
		old := a.from.idp(lost.owner)
		return a.keepsProvider && old != nil && lost.kind != idpFact && anyMentions(a.errors(), "could not destroy the identity provider "+old.name)
	}},
	{"a domain was claimed anew, as the plan warned", func(a *attempt, lost fact) bool {
		old, was := find(a.from.domains, func(d domainLayout) bool { return d.name == lost.detail }), a.before.Domain(lost.detail)
		if old == nil || was == nil {
			return false
		}
		identity := identityOf(domainType, old.key)
		return a.after.Domain(was.ID) == nil && a.ends(identity) && (a.warned(old.name) || a.forces(identity))
	}},
	{"provisioning was refreshed or made anew, as the plan warned", func(a *attempt, lost fact) bool {
		identity := identityOf(provisioningType, lost.owner)
		changed := lost.kind == tokenFact && a.action(identity) == "update"
		return (changed || (lost.kind == tokenFact || lost.kind == provisioningFact) && a.forces(identity)) && (a.warned("revoke") || a.forces(identity))
	}},
	{"a token without overlap went first, as the plan warned", func(a *attempt, lost fact) bool {
		return lost.kind == tokenFact && a.warned("token", "first") && slices.ContainsFunc(a.to.idp(lost.owner).tokens, func(t tokenLayout) bool {
			return t.overlap == "" && a.action(identityOf(tokenType, lost.owner, t.key)) == "replace"
		})
	}},
	// Terraform drops the warnings of -replace, and hides a tainted object from the provider.
	{"a token, link or member went first under -replace or taint", func(a *attempt, lost fact) bool {
		switch lost.kind {
		case tokenFact:
			return slices.ContainsFunc(a.to.idp(lost.owner).tokens, func(t tokenLayout) bool { return a.forces(identityOf(tokenType, lost.owner, t.key)) })
		case linkFact:
			return slices.ContainsFunc(a.to.domains, func(d domainLayout) bool {
				return d.name == lost.detail && a.forces(identityOf(linkType, lost.owner, d.key))
			})
		}
		return slices.ContainsFunc(a.to.members, func(m memberLayout) bool { return m.userID == lost.owner && a.forces(identityOf(memberType, m.key)) })
	}},
}
