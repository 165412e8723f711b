package resilience

import (
	"cmp"
	"slices"
	"strings"

	"terraform-provider-myorg/internal/sandbox"
	"terraform-provider-myorg/internal/testing/acctest"
)

// refusal is an exemption from the third rule: a reason why one apply can't reach a target.
type refusal struct {
	name string
	// applies goes by the layouts and the tenant, not by what the provider says.
	applies func(a *attempt) bool
	// phrases are what the error must hold to have given the cause or the steps.
	phrases []string
	// follow takes those steps. Without it the target is given up.
	follow func(q *sequence, a *attempt)
	// back also allows it on the way back, which then ends the sequence.
	back bool
}

func (a *attempt) anyIdentityProvider(matches func(old idpLayout, was sandbox.IdentityProvider) bool) bool {
	return slices.ContainsFunc(a.from.idps, func(old idpLayout) bool {
		was := a.before.IdentityProvider(old.name)
		return was != nil && matches(old, *was)
	})
}

// appliedOnDestroy is the value that a destroy goes by. An import leaves the default.
func (a *attempt) appliedOnDestroy(was sandbox.IdentityProvider) string {
	for _, o := range a.before.stored {
		if typeOf(o.Address) == idpType && o.Texts["id"] == was.ID {
			return cmp.Or(o.Texts["on_destroy"], "delete_if_empty")
		}
	}
	return "delete_if_empty"
}

func (a *attempt) createsFirst() bool {
	first := func(t tokenLayout) bool { return t.createBeforeDestroy }
	return a.from.hasToken(first) || a.to.hasToken(first)
}

// leavesDomainsArgument reports an identity provider whose links pass from the argument to resources.
func (a *attempt) leavesDomainsArgument() bool {
	return slices.ContainsFunc(a.from.idps, func(old idpLayout) bool {
		next := a.to.idp(old.key)
		return next != nil && old.linking == byArgument && next.linking != byArgument
	})
}

var refusals = []refusal{
	{name: "two resources own one link", phrases: []string{"domains", linkType}, applies: func(a *attempt) bool { return a.to.linksTwice() }},
	{name: "a lifetime is above the vendor's maximum", phrases: []string{"lifetime"}, applies: func(a *attempt) bool {
		return a.to.hasToken(func(t tokenLayout) bool { return t.days > longestLifetime })
	}},
	{name: "the tenant won't delete an identity provider that has users", phrases: []string{"users", "on_destroy"}, applies: func(a *attempt) bool {
		return a.settings.Vendor.DeletionBehavior == sandbox.DeletionAllowIfEmpty && a.anyIdentityProvider(func(old idpLayout, was sandbox.IdentityProvider) bool {
			return a.endsIdentityProvider(old) && was.Users > 0 && strings.HasPrefix(a.appliedOnDestroy(was), "delete")
		})
	}},
	{name: "on_destroy doesn't permit a delete that could take users", phrases: []string{"users", "on_destroy"}, back: true, applies: func(a *attempt) bool {
		return a.settings.Vendor.DeletionBehavior == sandbox.DeletionAllow && a.anyIdentityProvider(func(old idpLayout, was sandbox.IdentityProvider) bool {
			return a.endsIdentityProvider(old) && a.appliedOnDestroy(was) == "delete_if_empty"
		})
	}},
	{name: "a replacement changes on_destroy", phrases: []string{"on_destroy"}, back: true, applies: func(a *attempt) bool {
		return a.anyIdentityProvider(func(old idpLayout, was sandbox.IdentityProvider) bool {
			// Only the apply can see what a tainted one with a new name replaces.
			inTime := len(a.plan.errors) > 0 || slices.Contains(a.tainted, identityOf(idpType, old.key))
			return inTime && a.replacesIdentityProvider(old) && a.to.idp(old.key).onDestroy != a.appliedOnDestroy(was)
		})
	}},
	{name: "a detached or abandoned identity provider keeps its name", phrases: []string{"name"}, applies: func(a *attempt) bool {
		return a.anyIdentityProvider(func(old idpLayout, was sandbox.IdentityProvider) bool {
			return a.replacesIdentityProvider(old) && a.to.idp(old.key).name == old.name && !strings.HasPrefix(a.appliedOnDestroy(was), "delete")
		})
	}},
	{name: "an abandoned identity provider keeps its domains", phrases: []string{"abandon", "domains"}, applies: func(a *attempt) bool {
		return len(a.plan.errors) > 0 && a.anyIdentityProvider(func(old idpLayout, was sandbox.IdentityProvider) bool {
			return a.replacesIdentityProvider(old) && a.appliedOnDestroy(was) == "abandon" && old.linking == byArgument
		})
	}},
	{name: "the vendor requires a domain for an abandoned identity provider", phrases: []string{"vendor requires", "removed block"}, back: true, applies: func(a *attempt) bool {
		return a.settings.Vendor.Profile.DomainVerification == sandbox.DomainVerificationRequired &&
			a.anyIdentityProvider(func(old idpLayout, _ sandbox.IdentityProvider) bool {
				return a.to.idp(old.key) == nil && old.onDestroy == "abandon"
			})
	}},
	{name: "a linked domain's name is unknown", phrases: []string{"unknown", "-target"}, applies: func(a *attempt) bool {
		return len(a.plan.errors) > 0 && slices.ContainsFunc(a.from.domains, func(d domainLayout) bool {
			return a.to.indirect[d.key+"_name"] && !a.from.indirect[d.key+"_name"]
		})
	}},
	{name: "an import has left no secret for ignore_changes to keep", phrases: []string{"secret", "ignore_changes"}, applies: func(a *attempt) bool {
		return len(a.plan.errors) > 0 && slices.ContainsFunc(a.to.idps, func(p idpLayout) bool { return p.secretByHand && !p.saml })
	}},
	{
		// The error is Terraform's own, so the steps are in the plan's warning.
		name: "an unknown name turns out to change, as the plan warned",
		applies: func(a *attempt) bool {
			return a.warned("name isn't known", "next plan") && a.anyIdentityProvider(func(old idpLayout, _ sandbox.IdentityProvider) bool {
				next := a.to.idp(old.key)
				return next != nil && next.name != old.name
			})
		},
		follow: func(*sequence, *attempt) {},
	},
	{name: "an abandoned identity provider comes back only by import", phrases: []string{"import {"}, back: true, applies: func(a *attempt) bool {
		return a.goingBack && slices.ContainsFunc(a.to.idps, func(wanted idpLayout) bool {
			was := a.before.IdentityProvider(wanted.name)
			return wanted.onDestroy == "abandon" && was != nil &&
				!slices.ContainsFunc(a.before.stored, func(o acctest.StoredObject) bool { return typeOf(o.Address) == idpType && o.Texts["id"] == was.ID })
		})
	}},
	{name: "abandon, or taking domains out, leaves a link to a domain that another wants", phrases: []string{"unlink it there first"}, applies: func(a *attempt) bool {
		return slices.ContainsFunc(a.from.idps, func(old idpLayout) bool {
			next := a.to.idp(old.key)
			if next == nil || old.linking != byArgument {
				return false
			}
			moves := slices.ContainsFunc(old.domains, func(key string) bool { return !slices.Contains(next.domains, key) })
			return (next.linking != byArgument && moves) || (old.onDestroy == "abandon" && a.replacesIdentityProvider(old) && (moves || a.displacesAny()))
		})
	}},
	{name: "only the vendor can undo a detach", phrases: []string{"name"}, back: true, applies: func(a *attempt) bool {
		return slices.ContainsFunc(a.before.Detached, func(p sandbox.IdentityProvider) bool {
			return slices.ContainsFunc(a.to.idps, func(wanted idpLayout) bool { return wanted.name == p.Name })
		})
	}},
	{name: "a member who is removed can't be added again", phrases: []string{"remove_member"}, applies: func(a *attempt) bool {
		return slices.ContainsFunc(a.from.members, func(m memberLayout) bool {
			return m.onDestroy == "remove_member" && a.forces(identityOf(memberType, m.key))
		})
	}},
	{name: "a member who was removed needs an invitation", phrases: []string{"no member", "invite"}, back: true, applies: func(a *attempt) bool {
		return a.goingBack && slices.ContainsFunc(a.to.members, func(m memberLayout) bool { return m.onDestroy == "remove_member" && a.from.member(m.key) == nil })
	}},
	{name: "the vendor requires a domain, and all of an identity provider's go", phrases: []string{"domain", "vendor requires"}, back: true, applies: func(a *attempt) bool {
		return a.settings.Vendor.Profile.DomainVerification == sandbox.DomainVerificationRequired &&
			a.anyIdentityProvider(func(old idpLayout, _ sandbox.IdentityProvider) bool {
				next := a.to.idp(old.key)
				return next != nil && !slices.ContainsFunc(old.domains, func(key string) bool {
					return slices.Contains(next.domains, key) && a.to.domain(key).name == a.from.domain(key).name && !a.remakes(domainType, key)
				})
			})
	}},
	{name: "an identity provider has room for two tokens", phrases: []string{"two", "token"}, applies: func(a *attempt) bool {
		return a.anyIdentityProvider(func(old idpLayout, was sandbox.IdentityProvider) bool {
			next := a.to.idp(old.key)
			if next == nil || was.Provisioning == nil {
				return false
			}
			needed := len(was.Provisioning.Tokens)
			for _, t := range next.tokens {
				isNew := !slices.ContainsFunc(old.tokens, func(o tokenLayout) bool { return o.key == t.key }) || a.displaces(identityOf(tokenType, old.key, t.key))
				if isNew || t.createBeforeDestroy || t.overlap != "" {
					needed++
				}
			}
			return needed > 2
		})
	}},
	{name: "create_before_destroy makes a successor that can't stand beside the old object", phrases: []string{"create_before_destroy"}, applies: (*attempt).createsFirst},
	{name: "create_before_destroy needs the place of an expired token", phrases: []string{"two tokens", "expired"}, back: true, applies: func(a *attempt) bool {
		return a.goingBack && a.createsFirst()
	}},
	{name: "create_before_destroy gives Terraform a cycle", phrases: []string{cycleError}, back: true, applies: (*attempt).createsFirst},
	{name: "create_before_destroy has left a deposed object", phrases: []string{"deposed"}, back: true, applies: func(a *attempt) bool {
		return slices.ContainsFunc(a.before.stored, func(o acctest.StoredObject) bool { return o.Deposed })
	}},
	{
		name: "the tenant still lists tokens that the last apply revoked", phrases: []string{"two", "token"},
		applies: func(a *attempt) bool { return a.goingBack && len(a.plan.errors) > 0 && a.settings.Unknowns.ReadLag > 0 },
		follow:  func(q *sequence, a *attempt) { q.wait(a.settings.Unknowns.ReadLag) },
	},
	{
		name: "a domain is wanted before Terraform reaches the identity provider that gives it up", phrases: []string{"takes the domain from the other one, apply again"},
		applies: func(a *attempt) bool {
			return a.parallelism == 1 || a.displacesAny() || slices.ContainsFunc(a.from.idps, a.replacesIdentityProvider) ||
				slices.ContainsFunc(a.from.domains, func(d domainLayout) bool { return a.remakes(domainType, d.key) })
		},
		follow: func(*sequence, *attempt) {},
	},
	{
		name: "a domain stays with an identity provider that the tenant won't delete", phrases: []string{"takes the domain from the other one, apply again"},
		applies: func(a *attempt) bool {
			return a.anyIdentityProvider(func(old idpLayout, was sandbox.IdentityProvider) bool {
				return anyMentions(a.apply.errors, "could not destroy the identity provider "+old.name, "users") &&
					slices.ContainsFunc(was.Domains, func(name string) bool { return anyMentions(a.apply.errors, name, "takes the domain") })
			})
		},
	},
	{name: "a count shifts", phrases: []string{"moved"}, applies: func(a *attempt) bool { return !a.canMove() }},
	{
		name: "a block is renamed without moved", phrases: []string{"moved"},
		applies: func(a *attempt) bool { return a.displacesAny() },
		follow:  func(_ *sequence, a *attempt) { a.moved = true },
	},
	{
		name: "link resources take over from domains, by import", phrases: []string{"import {"},
		applies: (*attempt).leavesDomainsArgument,
		follow:  (*sequence).importLinks,
	},
}

// importLinks adds the import blocks that the errors give.
func (q *sequence) importLinks(a *attempt) {
	for _, p := range a.to.idps {
		for _, key := range p.domains {
			if is := a.after.IdentityProvider(p.name); is != nil && anyMentions(a.errors(), "import {", is.ID+"/"+a.to.domain(key).name) {
				a.imports[identityOf(linkType, p.key, key)] = is.ID + "/" + a.to.domain(key).name
			}
		}
	}
}
