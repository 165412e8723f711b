package resilience

import (
	"slices"
	"strings"

	"terraform-provider-myorg/internal/sandbox"
	"terraform-provider-myorg/internal/testing/sandboxtest"
)

const (
	// seedsPerStart is how many seeds in a row share a first configuration, which is dear to create.
	seedsPerStart = 8
	// mostTries allows for an error's steps and a second apply, each of which may show the need for the other.
	mostTries = 4
)

// sequence is a tenant, a first configuration and the edits to it. It ends at the first fault.
type sequence struct {
	core
	tenant        *sandboxtest.Server
	seed          uint64
	parallelism   int
	keepsProvider bool
	tenantKind

	// attempts holds every one so far, and stepStart the index of the current step's first.
	attempts   []*attempt
	stepStart  int
	exemptions []string
	fault      *fault
}

// fault is a broken rule. Its kind is the same wherever the same thing goes wrong.
type fault struct{ kind, subject string }

func newSequence(seed uint64) *sequence {
	q := &sequence{seed: seed}
	q.version = apiVersions[seed/seedsPerStart%uint64(len(apiVersions))]
	q.linkRule = pick(newGenerator(seed/seedsPerStart, -1, tenantKind{}), sandbox.DomainVerificationAbsent, sandbox.DomainVerificationAbsent,
		sandbox.DomainVerificationOptional, sandbox.DomainVerificationOptional, sandbox.DomainVerificationRequired)
	q.parallelism = pick(q.generator(0), 1, 10)
	return q
}

func (q *sequence) generator(part int) generator { return newGenerator(q.seed, part, q.tenantKind) }
func (q *sequence) scenario(s *sandbox.Scenario) { q.generator(1).tenant(s) }
func (q *sequence) first() *step                 { return newGenerator(q.seed/seedsPerStart, -2, q.tenantKind).first() }

func (q *sequence) fail(kind string, subject ...string) {
	if q.fault == nil {
		q.fault = &fault{kind, strings.Join(subject, " ")}
	}
}

func (q *sequence) exempt(name string) {
	if !slices.Contains(q.exemptions, name) {
		q.exemptions = append(q.exemptions, name)
	}
}

func (q *sequence) view() view { return view{q.tenant.State(), q.tenant.Now(), q.objects()} }

// edit goes on from the first configuration.
func (q *sequence) edit(current *module, steps int) {
	for n := 0; n < steps && current != nil; n++ {
		current = q.take(q.generator(4 + n).next(current))
	}
	if current != nil && q.generator(3).oneIn(4) {
		q.take(&step{from: current, to: emptyLayout().module(), edits: []string{"destroy"}, destroys: true})
	}
}

// take returns the configuration that is in force after a step, or nil if the sequence can't go on.
func (q *sequence) take(s *step) *module {
	q.stepStart = len(q.attempts)
	q.wait(s.wait)
	q.changeFromOutside(s.from)
	before := q.view()
	for _, identity := range s.tainted {
		q.setTainted(s.from.addressOf(identity), true)
	}
	for _, identity := range s.imported {
		s.imports[identity] = before.at(s.from.addressOf(identity)).Texts["id"]
		q.forget(s.from.addressOf(identity))
	}
	if q.reach(s) {
		return s.to
	}
	if q.fault != nil || s.destroys {
		return nil
	}
	after := q.view()
	for _, identity := range s.tainted {
		id := before.at(s.from.addressOf(identity)).Texts["id"]
		for _, o := range after.stored {
			if o.Tainted && !o.Deposed && o.Texts["id"] == id {
				q.setTainted(o.Address, false)
			}
		}
	}
	if q.reach(s.reversed()) {
		return s.from
	}
	return nil
}

// reach is the third rule: one apply reaches the target, or at parallelism 1 a second does, or the error gives the steps.
func (q *sequence) reach(s *step) bool {
	retried := false
	for range mostTries {
		a := q.try(s)
		if q.fault != nil || a.reached() {
			return q.fault == nil
		}
		if len(a.errors()) == 0 {
			return false
		}
		var follow []func(*sequence, *attempt)
		final, again := s.givesUp, false
		for _, text := range a.errors() {
			reason := find(refusals, func(r refusal) bool {
				return mentions(text, r.phrases...) && r.applies(a) && (!s.goingBack || r.back || r.follow != nil)
			})
			switch {
			case reason != nil:
				q.exempt("rule 3: " + when(s.goingBack, "going back, ") + reason.name)
				if final = final || reason.follow == nil; reason.follow != nil {
					follow = append(follow, reason.follow)
				}
			case q.parallelism == 1 && !retried && len(a.plan.errors) == 0:
				q.exempt("rule 3: a second apply at parallelism 1")
				again = true
			case s.goingBack:
				q.fail("rule 2: no way back: " + summaryOf(text))
			default:
				q.fail("rule 3: a dead end: " + summaryOf(text))
			}
		}
		if q.fault != nil || final {
			return false
		}
		retried = retried || again
		for _, steps := range follow {
			steps(q, a)
		}
	}
	q.fail("rule 3: the error's steps don't help")
	return false
}

// reached is false for a plan that isn't applied, as well as for a failure.
func (a *attempt) reached() bool { return len(a.errors()) == 0 && a.apply.actions != nil }

// try plans and applies, and checks the other three rules.
func (q *sequence) try(s *step) *attempt {
	a := &attempt{step: s, parallelism: q.parallelism, keepsProvider: q.keepsProvider, settings: q.tenant.Settings()}
	q.attempts = append(q.attempts, a)
	if s.savedFor == 0 {
		q.signIn(s)
	}
	a.before = q.view()
	a.source, a.flags = s.configuration(), s.planFlags()
	q.tenant.ResetRequests()
	a.plan = q.plan(a.source, a.flags...)
	a.writes = q.tenant.Requests().Writes()
	if s.to.linksTwice() {
		q.checkOwners(a)
	} else if len(a.plan.errors) == 0 {
		if s.savedFor > 0 {
			q.wait(s.savedFor)
			q.signIn(s)
			a.before = q.view()
		}
		q.tenant.ResetRequests()
		a.apply = q.apply()
		a.writes = append(a.writes, q.tenant.Requests().Writes()...)
		s.applied = true
		clear(s.imports)
	}
	a.after = q.view()
	q.checkSurprises(a)
	if a.reached() {
		q.checkGreen(a)
	} else if len(a.errors()) > 0 {
		q.checkRed(a)
	}
	return a
}
