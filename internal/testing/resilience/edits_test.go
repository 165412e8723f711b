package resilience

import (
	"fmt"
	"maps"
	"os"
	"runtime"
	"slices"
	"strconv"
	"testing"
	"testing/synctest"

	"terraform-provider-myorg/internal/sandbox"
	"terraform-provider-myorg/internal/testing/acctest"
)

// The edits_ files test four rules over random edits to a whole configuration:
//
//  1. After an apply that succeeds, the tenant has all that is asked for and the next plan is empty.
//  2. After one that fails, it still has what both configurations want, and going back converges.
//  3. A valid target takes one apply, or a second at parallelism 1, or the steps that the error gives.
//  4. Nothing is written that the plan didn't show or that the configuration no longer permits.
//
// The tenants of successive first configurations serve each version of the API in turn.
//
// EDITS_SEED is the first seed, EDITS_SEQUENCES how many run on the stand-in, EDITS_REPLAYS how many under
// Terraform, and EDITS_STEPS how long each is. A run goes on after a fault, and ends with a reproducer for each kind.

func numberFrom(t *testing.T, variable string, otherwise uint16) uint32 {
	t.Helper()
	text := os.Getenv(variable)
	if text == "" {
		return uint32(otherwise)
	}
	number, err := strconv.ParseUint(text, 10, 32)
	if err != nil {
		t.Fatalf("%s: %v", variable, err)
	}
	return uint32(number)
}

// seeds returns the first seed and the one after the last, and how many steps of edits each takes.
func seeds(t *testing.T, variable string, otherwise uint16) (first, end uint64, steps int) {
	t.Helper()
	first = uint64(numberFrom(t, "EDITS_SEED", 0))
	return first, first + uint64(numberFrom(t, variable, otherwise)), int(numberFrom(t, "EDITS_STEPS", 3))
}

func (q *sequence) useStandIn(w *world) {
	w.tf.Parallel, w.tf.Order, w.tf.KeepsProvider = q.parallelism > 1, q.generator(2).Rand, q.keepsProvider
	q.core, q.tenant = &standIn{world: w}, w.Server
}

// runFromOneStart creates the first configuration once, for seeds that share it.
func runFromOneStart(t *testing.T, first, end uint64, steps int, keepsProvider bool, found *findings) {
	t.Helper()
	var start snapshot
	creator := newSequence(first - first%seedsPerStart)
	synctest.Test(t, func(t *testing.T) {
		w := newWorld(t, creator.scenario)
		creator.useStandIn(w)
		if creator.take(creator.first()) == nil {
			creator.fail("the first configuration is refused")
		}
		start = snapshot{tenant: w.State(), state: w.tf.State}
	})
	if creator.fault != nil {
		found.add(creator)
		return
	}
	for seed := first; seed < end; seed++ {
		synctest.Test(t, func(t *testing.T) {
			q := newSequence(seed)
			q.keepsProvider = keepsProvider
			q.useStandIn(start.restore(t, func(s *sandbox.Scenario) {
				q.scenario(s)
				s.Domains, s.Members = start.tenant.Domains, start.tenant.Members
			}))
			q.edit(q.first().to, steps)
			found.add(q)
		})
	}
}

func TestEditsKeepTheFourRules(t *testing.T) {
	t.Parallel()
	runSequences(t, 48, false)
}

func TestKeptProviderKeepsTheFourRules(t *testing.T) {
	t.Parallel()
	runSequences(t, 24, true)
}

func runSequences(t *testing.T, count uint16, keepsProvider bool) {
	t.Helper()
	first, end, steps := seeds(t, "EDITS_SEQUENCES", count)
	found := newFindings(t)
	starts := make(chan uint64, end-first)
	for seed := first; seed < end; seed += seedsPerStart - seed%seedsPerStart {
		starts <- seed
	}
	close(starts)
	for worker := range runtime.GOMAXPROCS(0) {
		t.Run(fmt.Sprint("worker ", worker), func(t *testing.T) {
			t.Parallel()
			for seed := range starts {
				runFromOneStart(t, seed, min(end, seed+seedsPerStart-seed%seedsPerStart), steps, keepsProvider, found)
			}
		})
	}
}

// Terraform runs on the real clock, where lag would make the outcome depend on the machine's speed.
func withoutLag(s *sandbox.Scenario) {
	s.Unknowns.ReadLag, s.Unknowns.MemberListLag, s.Unknowns.InvitationListLag = 0, 0, 0
}

func TestTerraformKeepsTheFourRulesAndPlansAsTheStandInDoes(t *testing.T) {
	t.Parallel()
	first, end, steps := seeds(t, "EDITS_REPLAYS", 2)
	found := newFindings(t)
	for n := range end - first {
		// One more than seedsPerStart, so that each has another first configuration.
		seed := first + n*(seedsPerStart+1)
		t.Run(fmt.Sprint("seed ", seed), func(t *testing.T) {
			actual, standIn := newSequence(seed), newSequence(seed)
			test := acctest.New(t, actual.scenario, withoutLag)
			actual.core, actual.tenant = realTerraform{test, test.CLI(), actual.parallelism}, test.Sandbox
			actual.edit(actual.take(actual.first()), steps)
			found.add(actual)
			synctest.Test(t, func(t *testing.T) {
				standIn.useStandIn(newWorld(t, standIn.scenario, withoutLag))
				standIn.edit(standIn.take(standIn.first()), steps)
			})
			expectSamePlans(t, actual.attempts, standIn.attempts)
		})
	}
}

// expectSamePlans compares for as long as the two have written the same. What an apply does before it fails can depend on the order.
func expectSamePlans(t *testing.T, actual, standIn []*attempt) {
	t.Helper()
	for i := range min(len(actual), len(standIn)) {
		a, b := actual[i], standIn[i]
		failed := len(a.plan.errors) > 0
		if failed != (len(b.plan.errors) > 0) || (!failed && !maps.Equal(a.plan.actions, b.plan.actions)) {
			t.Fatalf("for %v of\n%s\nTerraform planned %v %q\nand the stand-in %v %q", a.edits, a.source, a.plan.actions, a.plan.errors, b.plan.actions, b.plan.errors)
		}
		deposed := slices.ContainsFunc(a.after.stored, func(o acctest.StoredObject) bool { return o.Deposed })
		if a.reached() != b.reached() || (!a.reached() && committed(a) != committed(b)) || deposed {
			t.Logf("compared %d of %d plans", i+1, len(actual))
			return
		}
	}
}

func committed(a *attempt) string {
	var lines []string
	for _, write := range a.writes.Where(func(r sandbox.Request) bool { return r.Committed }) {
		lines = append(lines, objectID.ReplaceAllString(write.String(), "*"))
	}
	var addresses []string
	for _, o := range a.after.stored {
		addresses = append(addresses, o.Address)
	}
	return sortedText(lines) + sortedText(addresses)
}
