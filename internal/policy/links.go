package policy

import (
	"fmt"
	"strings"

	"terraform-provider-myorg/internal/api"
)

// LinkLevel refuses to add or remove a domain link below access level full.
func LinkLevel(provider api.IdentityProvider, argument string) []Finding {
	return needsLevel(provider, api.AccessFull, argument, "adding or removing a domain link",
		"To stop managing a link and leave it in place, use a removed block with destroy = false.")
}

// LinksAllowed refuses new links where the vendor has turned them off.
func LinksAllowed(vendor Vendor, argument string) []Finding {
	if vendor.DomainAliases.Verification != api.DomainsNone {
		return nil
	}
	return refuse(argument, "The vendor doesn't allow domain links",
		`The vendor's domain_verification is "none", so no domain can be linked to an identity provider. Take the link out.`+"\n\n"+
			askVendor("Please set domain verification to optional in our client's connection profile."))
}

// LinkedElsewhere warns where a tenant that allows one identity provider for each domain has given this one to another.
func LinkedElsewhere(vendor Vendor, argument, domain string, others []api.IdentityProvider) []Finding {
	if vendor.DomainAliases.Verification == "" || len(others) == 0 {
		return nil
	}
	return warn(argument, "The domain belongs to another identity provider",
		fmt.Sprintf("%s is linked to %s, and this tenant allows one identity provider for each domain. The link will be refused unless that one goes first.",
			domain, labels(others)))
}

// AbandonedWithDomains refuses a replacement that needs domains which the old identity provider keeps.
func AbandonedWithDomains(vendor Vendor, old api.IdentityProvider, domains []string) []Finding {
	if vendor.DomainAliases.Verification == "" || len(domains) == 0 {
		return nil
	}
	return refuse(Domains, "The abandoned identity provider keeps its domains",
		fmt.Sprintf(`With on_destroy = "abandon", %s stays linked to %s, and this tenant allows one identity provider for each domain. `+
			"Its replacement could not be created.\n\nTake those out of its domains in an apply of its own first, "+
			"or add the new identity provider as a second block and move them there.", Label(old), strings.Join(domains, ", ")))
}

// Unverified warns of linking a domain that isn't verified and that this plan doesn't verify.
func Unverified(argument, domain string) []Finding {
	return WarnOnce(domain, argument, "The domain is not verified",
		domain+" is not a verified domain of the organization, and only those can be linked. "+
			"Take the name from myorg_domain_verification.NAME.domain, so that the link waits for the verification.")
}

// DomainDelete warns that deleting a domain removes its links, and names those that the tenant may refuse to
// remove. It never blocks: the same apply may remove them first, and Auth0 doesn't say what it does with them.
func DomainDelete(vendor Vendor, domain string, linked []api.IdentityProvider) []Finding {
	if len(linked) == 0 {
		return nil
	}
	detail := fmt.Sprintf("%s is linked to %s. Its people will no longer be sent there when they type their e-mail address, "+
		"and claiming the domain again takes a new verification. If this apply does that, it makes the links again too.", domain, labels(linked))
	for _, provider := range linked {
		if provider.Level().Below(api.AccessFull) {
			detail += fmt.Sprintf("\n\nIdentity provider %s is at access level %q, where links can't be removed, so the tenant may refuse the delete. %s",
				Label(provider), provider.Level(), askForLevel(provider, api.AccessFull))
		} else if needsItsOnlyDomain(vendor, provider) {
			detail += fmt.Sprintf("\n\n%s Unless that identity provider goes too, the tenant may refuse the delete, which Terraform makes before it changes domains. "+
				"Keep this myorg_domain until the new one is linked, or apply create_before_destroy on it first.", lastDomain(provider))
		}
	}
	return warn("domain", "Deleting a domain removes its links", detail)
}

// RefuseNewClaim refuses to delete a domain and claim it again where a link that goes with it couldn't be made again.
func RefuseNewClaim(domain string, linked []api.IdentityProvider) []Finding {
	for _, provider := range linked {
		if refusal := needsLevel(provider, api.AccessFull, "domain", "linking "+domain+" again after its new claim",
			"Keep the claim that exists: leave out -replace, or run terraform untaint. "+MovedAdvice); refusal != nil {
			return refusal
		}
	}
	return nil
}

// WarnOfNewClaim warns of a linked domain that is deleted and claimed again.
func WarnOfNewClaim(argument, domain string, linked []api.IdentityProvider) []Finding {
	if len(linked) == 0 {
		return nil
	}
	return warn(argument, "The domain is claimed anew",
		"This plan deletes "+domain+", which removes its links to "+labels(linked)+", and claims it again. The links come back when a myorg_domain_verification "+
			"in this apply has verified the new claim. Without one, its people aren't sent to their identity provider until a later apply.")
}

const oneWayToLink = "Keep one way: list every domain in domains and replace each link resource by " + RemovedBlock + ", or take domains out."

// LinkedBothWays warns of an identity provider whose links have two owners. An empty ID is one that isn't known yet.
func LinkedBothWays(argument, providerID string) []Finding {
	which := "The new identity provider"
	doubt := " If this link is for another identity provider, which the plan can't tell yet, nothing is wrong."
	if providerID != "" {
		which, doubt = "Identity provider "+providerID, ""
	}
	return warn(argument, "Two resources manage this identity provider's links",
		which+" has the domains argument of its myorg_identity_provider, and a myorg_identity_provider_domain resource as well. "+
			"domains owns every link, so each apply can undo the last, unless domains is under ignore_changes."+doubt+"\n\n"+oneWayToLink)
}

// LinkConflict fails an apply in which domains has removed a link that a link resource keeps.
func LinkConflict(providerID, domain string) []Finding {
	return refuse("domain", "The configuration both keeps and removes this link",
		fmt.Sprintf("The domains argument of myorg_identity_provider %s lacks %s, and this myorg_identity_provider_domain links it. The link stays.\n\n%s",
			providerID, domain, oneWayToLink))
}

// LinkHandedOver warns that destroying a link resource leaves the link in place, because the domains argument
// lists it too.
func LinkHandedOver(link string) []Finding {
	return warn("", "The link stays", "The identity provider's domains argument lists "+link+" too, so this myorg_identity_provider_domain only leaves the state.")
}

// LinkReplacement warns of replacing a link that can't go before its successor
// exists. Terraform doesn't tell a provider whether create_before_destroy is set.
func LinkReplacement(vendor Vendor, provider api.IdentityProvider) []Finding {
	if !needsItsOnlyDomain(vendor, provider) {
		return nil
	}
	return warn("domain", "This link can't go before the new one exists",
		lastDomain(provider)+" Without create_before_destroy on this link, the tenant refuses the replacement.")
}

func needsItsOnlyDomain(vendor Vendor, provider api.IdentityProvider) bool {
	return vendor.DomainAliases.Verification == api.DomainsRequired && provider.Enabled() && len(provider.Domains) == 1
}

func lastDomain(provider api.IdentityProvider) string {
	return fmt.Sprintf(`%s is the last domain of %s, which must keep one since the vendor's domain_verification is "required".`,
		provider.Domains[0], Label(provider))
}

func labels(providers []api.IdentityProvider) string {
	names := make([]string, len(providers))
	for i, provider := range providers {
		names[i] = Label(provider)
	}
	return strings.Join(names, ", ")
}
