package org

import (
	"context"
	"slices"
	"sync/atomic"
	"time"

	"golang.org/x/sync/semaphore"

	"terraform-provider-myorg/internal/api"
)

// memberCache caches the list of members. The list can be long, so pages are fetched only when a search needs them.
type memberCache struct {
	timing Timing
	start  func() *api.Pages[api.Member]
	lock   *semaphore.Weighted
	// showedLevel is set once a page has had a member's access level.
	showedLevel atomic.Bool

	// lock guards the fields below.
	current memberView
	pages   *api.Pages[api.Member]
	failure lastFailure
}

type memberView struct {
	members []api.Member
	// askedAt is when the first page was requested, and endedAt when the latest one arrived.
	askedAt, endedAt time.Time
}

// anyPages lets a search read to the end of the list.
const anyPages = -1

// search fetches up to budget more pages, until one has a match, and returns all members read so far.
// It starts again from the first page if stale rejects the cached view.
func (c *memberCache) search(ctx context.Context, stale func(memberView) bool, budget int, match func(api.Member) bool) (memberView, error) {
	if err := c.lock.Acquire(ctx, 1); err != nil {
		return memberView{}, err
	}
	defer c.lock.Release(1)
	began, fresh := freshReadBegan(ctx)
	outdated := fresh && notNewerThan(began)(c.current)
	if outdated {
		if err := c.timing.waitToShare(ctx, began); err != nil {
			return memberView{}, err
		}
	}
	if c.pages == nil || outdated || stale(c.current) {
		now := time.Now()
		c.pages, c.current = c.start(), memberView{askedAt: now, endedAt: now}
	}
	for page := c.current.members; budget != 0 && !c.pages.Done() && !slices.ContainsFunc(page, match); budget-- {
		// Outside a ReadFresh, began is anyTime.
		err := c.failure.recall(began, c.timing.Lag)
		if err != nil {
			return memberView{}, err
		}
		if page, err = c.pages.Next(ctx); err != nil {
			c.failure.remember(ctx, err)
			return memberView{}, err
		}
		if slices.ContainsFunc(page, func(m api.Member) bool { return m.AccessLevel != "" }) {
			c.showedLevel.Store(true)
		}
		c.current.members, c.current.endedAt = append(c.current.members, page...), time.Now()
	}
	return c.current, nil
}

func (c *memberCache) all(ctx context.Context, stale func(memberView) bool) (memberView, error) {
	return c.search(ctx, stale, anyPages, func(api.Member) bool { return false })
}

func neverStale(memberView) bool { return false }

func notNewerThan(moment time.Time) func(memberView) bool {
	return func(v memberView) bool { return !v.askedAt.After(moment) }
}

// tooOldForWrite reports a view that is too old to base a write on. It counts
// from the latest page, or a list that takes long to read would never be fresh.
func (c *memberCache) tooOldForWrite(v memberView) bool {
	return time.Since(v.endedAt) > c.timing.ListLag
}
