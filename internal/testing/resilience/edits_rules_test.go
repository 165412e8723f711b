package resilience

import (
	"cmp"
	"maps"
	"regexp"
	"slices"
	"strings"
	"time"

	"terraform-provider-myorg/internal/sandbox"
)

// attempt is a plan and, if that succeeds, its apply.
type attempt struct {
	*step
	source        string
	flags         []string
	parallelism   int
	keepsProvider bool
	settings      sandbox.Settings
	before, after view
	plan, apply   result
	writes        sandbox.Requests
}

func (a *attempt) errors() []string { return slices.Concat(a.plan.errors, a.apply.errors) }

func mentions(text string, phrases ...string) bool {
	return !slices.ContainsFunc(phrases, func(phrase string) bool { return !strings.Contains(strings.ToLower(text), strings.ToLower(phrase)) })
}

func anyMentions(texts []string, phrases ...string) bool {
	return slices.ContainsFunc(texts, func(text string) bool { return mentions(text, phrases...) })
}

func (a *attempt) warned(phrases ...string) bool { return anyMentions(a.plan.warnings, phrases...) }

// action is what the plan does to an object, under its old address or else its new one.
func (a *attempt) action(identity string) string {
	if action := a.plan.actions[a.from.addressOf(identity)]; action != "" {
		return action
	}
	return a.plan.actions[a.to.addressOf(identity)]
}

func (a *attempt) ends(identity string) bool {
	return a.action(identity) == "replace" || a.action(identity) == "delete"
}

// checkGreen is the first rule: an apply that succeeds has done all that was asked.
func (q *sequence) checkGreen(a *attempt) {
	has := a.after.facts(a.to.idps...)
	for _, f := range a.to.facts() {
		if !has[f] && f.kind == "secret" && a.warned("secret is recorded, not sent") {
			q.exempt("rule 1: the first secret after an import is only recorded, as the plan warned")
			q.change(func(state *sandbox.State) {
				state.IdentityProvider(a.to.idp(f.owner).name).Options.ClientSecret = f.detail
			})
		} else if !has[f] {
			q.fail("rule 1: the tenant lacks a "+f.kind, f.owner, f.detail)
		}
	}
	for _, o := range a.after.stored {
		if o.Tainted || o.Deposed {
			q.fail("rule 1: an object is left tainted or deposed", o.Address)
		}
	}
	for _, token := range a.before.liveTokens(a.before.IdentityProviders...) {
		if a.before.holderOf(token.ID) != nil && a.after.holderOf(token.ID) == nil && a.after.liveToken(token.ID) != nil {
			q.fail("rule 1: a token has left the state and still works", token.ID)
		}
	}
	// due holds the tokens whose predecessor the next apply revokes.
	due := map[string]bool{}
	for _, p := range a.to.idps {
		for _, wanted := range p.tokens {
			o := a.after.at(a.to.addressOf(identityOf(tokenType, p.key, wanted.key)))
			switch token, value := a.after.liveToken(o.Texts["token_id"]), o.Texts["token"]; {
			case token == nil || (value != "" && value != token.Value):
				q.fail("rule 1: a token in the state doesn't work", o.Address)
			case !a.lastsAsWanted(*token, wanted):
				q.fail("rule 1: a token has another lifetime", o.Address)
			default:
				overlap, _ := time.ParseDuration(wanted.overlap)
				due[o.Address] = o.Texts["previous_token_id"] != "" && !a.after.now.Before(token.CreatedAt.Add(overlap))
			}
		}
	}
	if a.destroys && len(a.after.stored) > 0 {
		q.fail("rule 1: a destroy leaves objects in the state")
	}
	if q.fault != nil || a.destroys {
		return
	}
	next := q.plan(a.configuration())
	maps.DeleteFunc(next.actions, func(address, action string) bool { return due[address] && action == "update" })
	if len(next.errors) > 0 {
		q.fail("rule 3: the next plan fails: " + summaryOf(next.errors[0]))
	}
	for _, address := range slices.Sorted(maps.Keys(next.actions)) {
		q.fail("rule 1: the next plan would "+next.actions[address]+" a "+typeOf(address), address)
	}
}

// lastsAsWanted lets a token that was there already keep its lifetime where the argument is left out.
func (a *attempt) lastsAsWanted(token sandbox.SCIMToken, wanted tokenLayout) bool {
	if wanted.days == 0 && a.before.liveToken(token.ID) != nil {
		return true
	}
	return token.ValidUntil.Sub(token.CreatedAt) == time.Duration(cmp.Or(wanted.days, defaultLifetime))*day*time.Second
}

// checkRed is the second rule: an apply that fails leaves what both configurations want.
func (q *sequence) checkRed(a *attempt) {
	idps := slices.Concat(a.from.idps, a.to.idps)
	had, has, wanted := a.before.facts(idps...), a.after.facts(idps...), a.to.facts()
	for _, f := range a.from.facts() {
		if !f.essential() || !slices.Contains(wanted, f) || !had[f] || has[f] {
			continue
		}
		if loss := find(unavoidableLosses, func(l unavoidableLoss) bool { return l.applies(a, f) }); loss != nil {
			q.exempt("rule 2: " + loss.name)
		} else {
			q.fail("rule 2: a "+f.kind+" is lost: "+summaryOf(a.errors()[0]), f.owner, f.detail)
		}
	}
}

// checkSurprises is the fourth rule: nothing happens that the plan didn't show or that the configuration doesn't permit.
func (q *sequence) checkSurprises(a *attempt) {
	if len(a.writes) > 0 && (len(a.plan.actions) == 0 || len(a.plan.errors) > 0) {
		q.fail("rule 4: a write with no plan")
	}
	for _, old := range a.from.idps {
		was := a.before.IdentityProvider(old.name)
		if was == nil {
			continue
		}
		if is := a.after.IdentityProvider(was.ID); is == nil {
			q.checkPermission(a, old, *was)
		} else if was.Options.ClientSecret == secretByHand && is.Options.ClientSecret != secretByHand && !a.warned("secret") {
			q.fail("rule 4: a secret is overwritten with no warning", old.key)
		}
	}
	for _, token := range a.before.liveTokens(a.before.IdentityProviders...) {
		holder := a.before.holderOf(token.ID)
		shown := holder != nil && (holder.Deposed || a.plan.actions[holder.Address] != "" || slices.ContainsFunc(a.from.objects, func(o object) bool {
			return o.address == holder.Address && a.action(o.identity) != ""
		}))
		// An imported token is in no state until the apply.
		shown = shown || (holder == nil && slices.ContainsFunc(a.imported, func(identity string) bool { return a.action(identity) != "" }))
		if a.after.liveToken(token.ID) == nil && a.after.now.Before(token.ValidUntil) && !shown && !a.warned("revoke") {
			q.fail("rule 4: a token is revoked that the plan didn't show", token.ID)
		}
	}
	for _, old := range a.from.members {
		next := a.to.member(old.key)
		permitted := old.onDestroy == "remove_member" && (next == nil || next.onDestroy == old.onDestroy)
		if a.before.Member(old.userID) != nil && a.after.Member(old.userID) == nil && !permitted {
			q.fail("rule 4: a membership is ended without permission", old.key)
		}
	}
}

// checkOwners is for a configuration in which two resources own one link. It is never applied.
func (q *sequence) checkOwners(a *attempt) {
	if len(a.plan.errors) == 0 && !a.warned("domains", linkType) {
		q.fail("rule 4: the plan doesn't name the two owners of a link")
	}
}

// checkPermission holds the end of an identity provider against on_destroy, in the old configuration and in the new.
func (q *sequence) checkPermission(a *attempt, old idpLayout, was sandbox.IdentityProvider) {
	permissions := []string{a.appliedOnDestroy(was)}
	// With another address and another name, nothing says that it is the same one.
	if next := a.to.idp(old.key); next != nil && (next.name == old.name || !a.displaces(identityOf(idpType, old.key))) {
		permissions = append(permissions, next.onDestroy)
	}
	detached := slices.ContainsFunc(a.after.Detached, func(p sandbox.IdentityProvider) bool { return p.ID == was.ID })
	for _, how := range permissions {
		switch {
		case how == "abandon", how == "detach" && !detached:
			q.fail("rule 4: an identity provider is destroyed against on_destroy", old.key, how)
		case was.Users > 0 && !detached && how != "delete_with_users":
			q.fail("rule 4: users are deleted without permission", old.key)
		}
	}
}

var particulars = regexp.MustCompile(`\S*(con_|tok_|ord_|rol_|sso-|auth0\||\.example)\S*`)

// summaryOf leaves out names and IDs, so that faults of one kind are counted together.
func summaryOf(diagnostic string) string {
	summary, _, _ := strings.Cut(diagnostic, "\n")
	return particulars.ReplaceAllString(summary, "*")
}
