package provider

import (
	"cmp"
	"context"
	"sync/atomic"
	"time"

	"github.com/hashicorp/terraform-plugin-framework/diag"

	"terraform-provider-myorg/internal/api"
	"terraform-provider-myorg/internal/policy"
	"terraform-provider-myorg/internal/settings"
)

// session is what all resources share during one plan or one apply.
type session struct {
	// Connection is nil while the provider's settings aren't known.
	*settings.Connection
	ownClock func() time.Time
	// logContext carries the provider's logger, for the request that session.now may make.
	logContext context.Context
	facts      *planFacts
	// refreshing is set once a resource has been refreshed, which Terraform does only in a run that writes nothing.
	// It stays unset where one provider serves several runs.
	refreshing atomic.Bool
}

func newSession(ctx context.Context, ownClock func() time.Time) *session {
	return &session{ownClock: ownClock, logContext: context.WithoutCancel(ctx), facts: newPlanFacts()}
}

// next returns the session of the following run, which keeps only the sign-in and the pace.
func (s *session) next() *session {
	next := newSession(s.logContext, s.ownClock)
	next.facts.mayBeOld = s.facts.mayBeOld
	if s.connected() {
		connection := *s.Connection
		connection.Organization, next.Connection = s.NextRun(), &connection
	}
	return next
}

// clockTimeout limits the request for the tenant's time. The method now takes no context, so nothing else would.
const clockTimeout = time.Minute

// now is the time that expiry dates are compared with. It asks the tenant if no answer has shown its clock yet:
// an apply plans again before its first request, and must come to the same result as the plan.
func (s *session) now() time.Time {
	if !s.connected() {
		return s.ownClock()
	}
	ctx, cancel := context.WithTimeout(s.logContext, clockTimeout)
	defer cancel()
	return s.Now(ctx)
}

func (s *session) connected() bool { return s != nil && s.Connection != nil }

// passOnWarnings reports the warnings from signing in, each once.
func (s *session) passOnWarnings(diags *diag.Diagnostics) {
	for _, warning := range s.TakeWarnings() {
		diags.AddWarning(warning.Summary, warning.Detail)
	}
}

// vendor returns the vendor's rules as far as they can be read, and says once if they can't.
func (p *planning[M]) vendor(ctx context.Context) policy.Vendor {
	configuration, configurationErr := p.Configuration(ctx)
	profile, profileErr := p.Profile(ctx)
	p.warnIfUnreadable(cmp.Or(configurationErr, profileErr))
	return policy.Vendor{Configuration: configuration, Profile: profile, HasConfiguration: configurationErr == nil, HasProfile: profileErr == nil}
}

// vendorConfiguration is vendor for the rules that need only the configuration.
func (p *planning[M]) vendorConfiguration(ctx context.Context) policy.Vendor {
	configuration, err := p.Configuration(ctx)
	p.warnIfUnreadable(err)
	return policy.Vendor{Configuration: configuration, HasConfiguration: err == nil}
}

// vendorProfile is vendor for the rules that need only the profile.
func (p *planning[M]) vendorProfile(ctx context.Context) policy.Vendor {
	profile, err := p.Profile(ctx)
	p.warnIfUnreadable(err)
	return policy.Vendor{Profile: profile, HasProfile: err == nil}
}

func (p *planning[M]) warnIfUnreadable(err error) {
	if err == nil {
		return
	}
	reason := explain(err)
	if api.IsNotFound(err) {
		// The general advice for a 404 is about objects in the state.
		reason = sentence(err.Error()) + " " + policy.SetUpAdvice
	}
	p.warnOnce("", "The vendor's configuration can't be read",
		"The plan can't check protocols, flags, SCIM and domain links against it, so the tenant may refuse them at apply.\n\n"+reason)
}

// warnIfUnchecked warns once that the plan was made without the tenant, because the provider's settings are unknown.
func (p *planning[M]) warnIfUnchecked() {
	if p.session == nil || p.action == noAction {
		return
	}
	p.warnOnce("", "This plan's changes are checked only at apply",
		"The provider's settings aren't known yet, so nothing was read from the tenant. What it would refuse stops the apply before that write, "+
			"but this plan lacks the warnings about deleted users, revoked tokens and lock-outs. "+
			"To see them, first apply what the settings come from, with -target.")
}

// requireConnection is for whatever must give an answer now, and can't wait for the provider's settings.
func (s *session) requireConnection(diags *diag.Diagnostics) bool {
	if !s.connected() {
		diags.AddError("The provider's settings aren't known yet",
			"They depend on a value that is known only after apply, and this needs the tenant now. "+
				"Give a data source a depends_on for what the settings come from, or apply that first with -target.")
	}
	return s.connected()
}
