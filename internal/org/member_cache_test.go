package org_test

import (
	"context"
	"net/http"
	"testing"
	"time"

	"terraform-provider-myorg/internal/org"
	"terraform-provider-myorg/internal/sandbox"
)

func (s *tenant) memberCount(ctx context.Context) int {
	s.t.Helper()
	members, err := s.org.Members(ctx)
	s.Must(err)
	return len(members)
}

func TestReadersShareThePagesOfMembers(t *testing.T) {
	withTenant(t, func(s *tenant) {
		s.concurrently(10, func(int) error {
			_, err := s.org.Members(s.t.Context())
			return err
		})
		expect(s.t, "members", s.memberCount(s.t.Context()), 12)
		s.expectRequests(http.MethodGet, "/members", 3)
	}, withMembers(12), slow)
}

func TestFailedPageIsRememberedBrieflyAndThenResumed(t *testing.T) {
	withTenant(t, func(s *tenant) {
		s.Must(s.Inject(sandbox.Fault{Kind: sandbox.FaultForbidden, Path: "/members", Nth: 2}))
		for range 2 {
			members, err := s.org.Members(s.t.Context())
			s.expectRefusal(err)
			expect(s.t, "members beside the error", members, nil)
		}
		s.expectRequests(http.MethodGet, "/members", 2)
		time.Sleep(org.DefaultTiming().Lag)
		expect(s.t, "members", s.memberCount(s.t.Context()), 12)
		s.expectRequests(http.MethodGet, "/members", 4)
	}, withMembers(12))
}

func TestFreshReadOfMembersIgnoresAnEarlierFailure(t *testing.T) {
	withTenant(t, func(s *tenant) {
		s.Must(s.Inject(sandbox.Fault{Kind: sandbox.FaultForbidden, Path: "/members"}))
		_, err := s.org.Members(s.t.Context())
		s.expectRefusal(err)
		s.Must(s.org.ReadFresh(s.t.Context(), func(ctx context.Context) error {
			expect(s.t, "fresh members", s.memberCount(ctx), 3)
			return nil
		}))
	}, withMembers(3))
}

func TestMembersAreFetchedAgainOnlyForAFreshReadOrALateWrite(t *testing.T) {
	withTenant(t, func(s *tenant) {
		ctx := s.t.Context()
		expect(s.t, "members", s.memberCount(ctx), 3)
		s.Must(s.RemoveMember(userID(0)))
		time.Sleep(time.Hour)
		expect(s.t, "cached members", s.memberCount(ctx), 3)
		s.Must(s.org.ReadFresh(ctx, func(ctx context.Context) error {
			expect(s.t, "fresh members", s.memberCount(ctx), 2)
			return nil
		}))

		for _, step := range []struct {
			wait  time.Duration
			pages int
		}{{time.Second, 0}, {time.Hour, 1}} {
			time.Sleep(step.wait)
			s.ResetRequests()
			_, _, err := s.org.MemberWithEmail(ctx, "m1@acme.example")
			s.Must(err)
			s.expectRequests(http.MethodGet, "/members", step.pages)
		}
	}, withMembers(3))
}
