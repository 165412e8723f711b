package provider

import "sync"

// runs gives each call the session of the plan or the apply that it belongs to.
//
// Terraform usually configures a provider anew for each, so there is one session. From 1.13 on, terraform test
// configures a test file's provider once, for all of the file's plans and applies, and doesn't say where one ends.
// What one run has read, planned or written must not count in the next, so the end is told from the calls: a run
// refreshes and plans each object once, and one that refreshes or plans a destroy doesn't write.
//
// A new object has no ID to be recognised by, so its plan may land in the run before. See planFacts.mayBeOld.
type runs struct {
	mu      sync.Mutex
	current *session
	// calls are those of the current run, and steps those that it has taken for an object with an ID.
	calls map[call]bool
	steps map[step]bool
	// held counts the objects of each ID that Terraform has made or refreshed and not destroyed, over all runs.
	held map[resourceID]int
}

type step int

const (
	refreshStep step = iota
	planStep
	planDestroyStep
	writeStep
)

// resourceID has an empty id for an object that is yet to be made.
type resourceID struct{ resourceType, id string }

type call struct {
	step step
	resourceID
}

func newRuns(first *session, several bool) *runs {
	first.facts.mayBeOld = several
	return &runs{current: first, calls: map[call]bool{}, steps: map[step]bool{}, held: map[resourceID]int{}}
}

// several reports whether the provider may serve more than one run. The caller holds mu.
func (r *runs) several() bool { return r.current.facts.mayBeOld }

// sessionOf returns the current session, from what the framework hands on. It is nil before the provider is configured.
func sessionOf(providerData any) *session {
	r, configured := providerData.(*runs)
	if !configured {
		return nil
	}
	r.mu.Lock()
	defer r.mu.Unlock()
	return r.current
}

// enter returns the session for a call, which is a new one if the call can't be part of the current run.
func (r *runs) enter(c call) *session {
	if r == nil {
		return nil
	}
	r.mu.Lock()
	defer r.mu.Unlock()
	if !r.several() {
		// With several runs, a data source may be the first call of the next one, and must read afresh.
		if c.step == refreshStep {
			r.current.refreshing.Store(true)
		}
		return r.current
	}
	if r.endedBy(c) {
		r.current = r.current.next()
		clear(r.calls)
		clear(r.steps)
	}
	if c.step == refreshStep {
		r.held[c.resourceID] = max(1, r.held[c.resourceID])
	}
	r.calls[c], r.steps[c.step] = true, r.steps[c.step] || c.id != ""
	return r.current
}

// made notes the ID that a creation has given.
func (r *runs) made(resourceType, id string) {
	r.mu.Lock()
	defer r.mu.Unlock()
	if object := (resourceID{resourceType, id}); r.several() {
		r.calls[call{writeStep, object}], r.steps[writeStep] = true, true
		r.held[object]++
	}
}

func (r *runs) destroyed(resourceType, id string) {
	r.mu.Lock()
	defer r.mu.Unlock()
	if object := (resourceID{resourceType, id}); r.held[object] > 0 {
		r.held[object]--
	}
}

func (r *runs) endedBy(c call) bool {
	did := func(s step) bool { return c.id != "" && r.calls[call{s, c.resourceID}] }
	switch c.step {
	case refreshStep:
		// A run that refreshes does so before it plans an existing object.
		return did(refreshStep) || r.steps[writeStep] || r.steps[planStep] && !r.steps[refreshStep]
	case planStep:
		return did(planStep) || did(planDestroyStep) || did(writeStep)
	case planDestroyStep:
		// Under create_before_destroy, an apply plans the old object's destroy once it has made the new one, which may have the same ID.
		creates := r.calls[call{writeStep, resourceID{resourceType: c.resourceType}}]
		deposed := creates && (!did(writeStep) || r.held[c.resourceID] > 1)
		return did(planStep) || did(planDestroyStep) || r.steps[writeStep] && !deposed
	default:
		return r.steps[refreshStep] || r.steps[planDestroyStep] && !r.steps[writeStep]
	}
}
