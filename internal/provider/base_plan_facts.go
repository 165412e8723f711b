package provider

import (
	"maps"
	"slices"
	"sync"

	"github.com/hashicorp/terraform-plugin-framework/diag"
	"github.com/hashicorp/terraform-plugin-framework/types"

	"terraform-provider-myorg/internal/policy"
)

// planFacts collects what each resource's plan will do, for the other resources to see. Terraform
// shows a provider one resource at a time, and some rules are about several.
type planFacts struct {
	// mayBeOld says that some facts may be from the run before: see runs. A creation may then have been planned
	// twice, so each fact counts once. And a destroy may only have been planned, so none is made on their word.
	mayBeOld bool

	mu     sync.Mutex
	counts map[fact]int
	// onDestroy is what the state has for each identity provider and member that was refreshed, by ID.
	onDestroy map[string]policy.OnDestroy
	// writtenDomains is the domains argument of each identity provider, by the name that is written beside it.
	writtenDomains map[string][]types.Set
	results        map[fact]*outcome
}

// fact is a statement about one object, such as "verifying" about a domain.
type fact struct {
	what, id string
}

func refreshed(resourceType, id string) fact { return fact{"refreshed " + resourceType, id} }
func planned(resourceType, id string) fact   { return fact{"planned " + resourceType, id} }
func verifying(domain string) fact           { return fact{"verifying", domain} }
func disabling(providerID string) fact       { return fact{"disabling", providerID} }
func addingToken(providerID string) fact     { return fact{"adding token", providerID} }

func newPlanFacts() *planFacts {
	return &planFacts{
		counts: map[fact]int{}, onDestroy: map[string]policy.OnDestroy{},
		writtenDomains: map[string][]types.Set{}, results: map[fact]*outcome{},
	}
}

func (f *planFacts) add(key fact) {
	f.mu.Lock()
	defer f.mu.Unlock()
	if !f.mayBeOld || f.counts[key] == 0 {
		f.counts[key]++
	}
}

// first adds a fact, and reports whether it is new.
func (f *planFacts) first(key fact) bool {
	f.mu.Lock()
	defer f.mu.Unlock()
	f.counts[key]++
	return f.counts[key] == 1
}

func (f *planFacts) subtract(key fact) {
	f.mu.Lock()
	defer f.mu.Unlock()
	f.counts[key] = max(0, f.counts[key]-1)
}

func (f *planFacts) count(key fact) int {
	f.mu.Lock()
	defer f.mu.Unlock()
	return f.counts[key]
}

func (f *planFacts) has(key fact) bool { return f.count(key) > 0 }

// mayBeTainted reports an object that is in the state and has had no plan of
// its own. Terraform presents a tainted object's replacement as a plain creation.
func (f *planFacts) mayBeTainted(resourceType, id string) bool {
	return f.has(refreshed(resourceType, id)) && !f.has(planned(resourceType, id))
}

func (f *planFacts) noteOnDestroy(id string, how policy.OnDestroy) {
	f.mu.Lock()
	defer f.mu.Unlock()
	f.onDestroy[id] = how
}

func (f *planFacts) onDestroyOf(id string) policy.OnDestroy {
	f.mu.Lock()
	defer f.mu.Unlock()
	return f.onDestroy[id]
}

func (f *planFacts) noteWrittenDomains(name string, domains types.Set) {
	f.mu.Lock()
	defer f.mu.Unlock()
	f.writtenDomains[name] = append(f.writtenDomains[name], domains)
}

// writtenDomainsOf returns the domains arguments that the configuration has beside this name. Under
// ignore_changes the planned name may be in no configuration, and then any of them could be the one.
func (f *planFacts) writtenDomainsOf(name string) []types.Set {
	f.mu.Lock()
	defer f.mu.Unlock()
	if domains, seen := f.writtenDomains[name]; seen {
		return slices.Clone(domains)
	}
	return slices.Concat(slices.Collect(maps.Values(f.writtenDomains))...)
}

// outcome is the result of work that several resources wait for. It is set when done is closed.
type outcome struct {
	done  chan struct{}
	diags diag.Diagnostics
}

// once runs work for the first caller with that key, and gives every caller its result.
func (f *planFacts) once(key fact, work func() diag.Diagnostics) diag.Diagnostics {
	f.mu.Lock()
	result, begun := f.results[key]
	if !begun {
		result = &outcome{done: make(chan struct{})}
		f.results[key] = result
	}
	f.mu.Unlock()
	if !begun {
		result.diags = work()
		close(result.done)
	}
	<-result.done
	return result.diags
}
