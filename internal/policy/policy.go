// Package policy decides whether a change may be made, given access levels, the vendor's configuration and the
// token's scopes. It does no I/O. A rule that lacks a fact allows the change, except that Destroy refuses a delete
// which might also delete users.
package policy

import (
	"fmt"
	"slices"
	"strings"

	"terraform-provider-myorg/internal/api"
)

// Finding is an error or a warning that a rule adds to a plan.
type Finding struct {
	// Blocks makes it an error. Otherwise it is a warning.
	Blocks bool
	// Argument is the one concerned, with dots between nested names. It may be empty.
	Argument string
	Summary  string
	Detail   string
	// Cause names a warning's reason where several resources can meet it. A run shows one warning for each.
	Cause string
}

func refuse(argument, summary, detail string) []Finding {
	return []Finding{{Blocks: true, Argument: argument, Summary: summary, Detail: detail}}
}

func warn(argument, summary, detail string) []Finding {
	return []Finding{{Argument: argument, Summary: summary, Detail: detail}}
}

// WarnOnce is a warning for a reason that lies in subject, and not in the resource that meets it first.
func WarnOnce(subject, argument, summary, detail string) []Finding {
	return []Finding{{Argument: argument, Summary: summary, Detail: detail, Cause: summary + " " + subject}}
}

// Blocking keeps the findings that are errors.
func Blocking(findings []Finding) []Finding {
	return slices.DeleteFunc(slices.Clone(findings), func(f Finding) bool { return !f.Blocks })
}

// WithReason puts reason at the start of each finding's detail. Terraform shows no plan beside an error, so the user
// couldn't otherwise see which change led to it.
func WithReason(reason string, findings []Finding) []Finding {
	findings = slices.Clone(findings)
	for i := range findings {
		findings[i].Detail = strings.TrimSpace(reason + "\n\n" + findings[i].Detail)
	}
	return findings
}

// Vendor is what the vendor has configured. What couldn't be read is zero.
type Vendor struct {
	api.Configuration
	api.Profile
	// HasConfiguration and HasProfile say which were read, since only then does an absent rule mean an absent feature.
	HasConfiguration, HasProfile bool
}

// Label names an identity provider in a message. One that the vendor assigned may have no name.
func Label(provider api.IdentityProvider) string {
	if provider.Name == "" {
		return provider.ID
	}
	return fmt.Sprintf("%q", provider.Name)
}

func askVendor(request string) string { return `Ask the vendor: "` + request + `"` }

func askForLevel(provider api.IdentityProvider, level api.AccessLevel) string {
	return askVendor(fmt.Sprintf("Please set our organization's access level for connection %s to %s.", provider.ID, level))
}

// needsLevel refuses an action, such as "deleting it", below the level that it needs.
func needsLevel(provider api.IdentityProvider, needed api.AccessLevel, argument, action, wayOut string) []Finding {
	if !provider.Level().Below(needed) {
		return nil
	}
	return refuse(argument, fmt.Sprintf("Not allowed at access level %q", provider.Level()),
		fmt.Sprintf("The vendor has set identity provider %s to access level %q, and %s needs %q.\n\n%s %s",
			Label(provider), provider.Level(), action, needed, wayOut, askForLevel(provider, needed)))
}

// Grant is what a token may do.
type Grant struct {
	// Held is nil where the token's scopes aren't known.
	Held []string
	// Usual are the scopes of all resources but the optional ones.
	Usual []string
	// ReadOnly says that the provider is set to read_only.
	ReadOnly bool
}

// Scopes warns of scopes that a change needs and the token lacks. It never blocks, since pipelines plan with read-only
// credentials. A plan shows it for its first such change alone, so its request also covers what the others could lack.
func Scopes(grant Grant, needed ...api.Scope) []Finding {
	var lacking []string
	for _, scope := range needed {
		if grant.Held != nil && !slices.Contains(grant.Held, string(scope)) && !slices.Contains(lacking, string(scope)) {
			lacking = append(lacking, string(scope))
		}
	}
	if len(lacking) == 0 {
		return nil
	}
	detail := "This change needs " + strings.Join(lacking, ", ") + ", which the token lacks, so an apply with these credentials will fail. " +
		"Other changes in this plan get no warning of their own.\n\n"
	if grant.ReadOnly {
		return WarnOnce("", "", "Missing scopes", detail+"That is to be expected with read_only. Apply with credentials that may write.")
	}
	for _, scope := range grant.Usual {
		if !slices.Contains(grant.Held, scope) && !slices.Contains(lacking, scope) {
			lacking = append(lacking, scope)
		}
	}
	return WarnOnce("", "", "Missing scopes", detail+"If a pipeline only plans with these credentials, nothing needs doing. "+
		"Otherwise, myorg status shows what each resource lacks, and this request covers the usual ones. "+ScopeAdvice(strings.Join(lacking, ", ")))
}

// ScopeAdvice says how to get scopes.
func ScopeAdvice(scopes string) string {
	return askVendor("Please add " + scopes + " to our client's grant for the My Organization API and, if we sign in as a user, to that user's role.")
}

// SetUpAdvice is for a vendor whose set-up of the API is incomplete.
const SetUpAdvice = `Ask the vendor: "Please check that our client's My Organization configuration is complete: ` +
	`it needs a connection profile, a user attribute profile and the allowed strategies."`

// Exists warns that a create will be refused, and gives the import block to use instead.
func Exists(argument, what, resourceType, importID string) []Finding {
	return warn(argument, "It exists already", fmt.Sprintf("The organization already has %s, so creating it will fail unless this apply removes that one first. %s %s",
		what, MovedAdvice, ImportAdvice(resourceType, importID)))
}

// ImportAdvice gives the block that imports an object. Terraform doesn't tell a provider the resource's name.
func ImportAdvice(resourceType, importID string) string {
	literal := strings.NewReplacer("${", "$${", "%{", "%%{").Replace(fmt.Sprintf("%q", importID))
	return fmt.Sprintf("To manage one that is not in the state, add this, with your resource's name:\n\n  import {\n    to = %s.NAME\n    id = %s\n  }", resourceType, literal)
}

// Rename warns of a change to the organization's name.
func Rename(from, to string) []Finding {
	if from == to {
		return nil
	}
	return warn("name", "Renaming the organization can break logins",
		fmt.Sprintf("The name changes from %q to %q. Login links, and the vendor's application, may select the organization by its name. "+
			"Check with the vendor first. To change only what people see, set display_name.", from, to))
}
