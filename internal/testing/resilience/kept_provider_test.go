package resilience

import (
	"fmt"
	"strings"
	"testing"
	"testing/synctest"

	"terraform-provider-myorg/internal/sandbox"
	"terraform-provider-myorg/internal/testing/fakecore"
)

// These tests have one provider serve every plan and apply, as terraform test does.

// ssoWith is an identity provider with a link, provisioning and so many tokens.
func ssoWith(t *testing.T, name, rotation string, tokens int) *fakecore.Config {
	t.Helper()
	return load(t, nil, fmt.Sprintf(`
resource "myorg_domain" "acme" { domain = "acme.example" }
resource "myorg_domain_verification" "acme" { domain_id = myorg_domain.acme.id }
resource "myorg_identity_provider" "sso" {
  name       = %q
  on_destroy = "delete_with_users"
  saml       = { metadata_url = "https://idp.acme.example/metadata.xml" }
}
resource "myorg_identity_provider_domain" "acme" {
  identity_provider_id = myorg_identity_provider.sso.id
  domain               = myorg_domain_verification.acme.domain
}
resource "myorg_provisioning" "sso" { identity_provider_id = myorg_identity_provider.sso.id }
resource "myorg_scim_token" "sso" {
  count                = %d
  identity_provider_id = myorg_provisioning.sso.identity_provider_id
  keepers              = { rotation = %q }
}`, name, tokens, rotation))
}

func withKeptProvider(t *testing.T, test func(*testing.T, *world)) {
	t.Helper()
	synctest.Test(t, func(t *testing.T) {
		w := newWorld(t)
		w.tf.KeepsProvider = true
		test(t, w)
	})
}

func TestKeptProviderTakesNoRepeatedPlanForASecondResource(t *testing.T) {
	withKeptProvider(t, func(t *testing.T, w *world) {
		w.expectQuiet(w.tf.Plan(t.Context(), ssoWith(t, "sso", "1", 0)))
		w.expectQuiet(w.apply(ssoWith(t, "sso", "1", 0)))
		// The tokens' plans are the apply's first calls, and would count as the third and the fourth token.
		w.expectQuiet(w.apply(ssoWith(t, "sso", "1", 2)))
		w.expectQuiet(w.apply(ssoWith(t, "sso", "1", 2)))
		if live := len(w.LiveSCIMTokens()); live != 2 {
			t.Errorf("%d tokens are live", live)
		}
	})
}

func TestKeptProviderForgetsAReplacementThatWasOnlyPlanned(t *testing.T) {
	withKeptProvider(t, func(t *testing.T, w *world) {
		w.apply(ssoWith(t, "sso", "1", 1))
		plan := w.tf.Plan(t.Context(), ssoWith(t, "renamed", "1", 1))
		if plan.Err() != nil || plan.Actions["myorg_identity_provider.sso"] != fakecore.Replace {
			t.Fatalf("the plan is %v, with the error %v", plan.Actions, plan.Err())
		}
		w.ResetRequests()
		w.apply(ssoWith(t, "sso", "2", 1))
		writes := w.Requests().Writes().Lines()
		if len(writes) != 2 || !strings.Contains(writes[0], "/scim-tokens") || !strings.Contains(writes[1], "/scim-tokens") {
			t.Errorf("the apply did more than replace the token:\n%s", w.traffic())
		}
	})
}

func TestKeptProviderRefreshesFromTheTenant(t *testing.T) {
	withKeptProvider(t, func(t *testing.T, w *world) {
		config := ssoWith(t, "sso", "1", 0)
		w.apply(config)
		w.expectEmptyPlan(config)
		w.Must(w.Change(func(s *sandbox.State) { s.IdentityProvider("sso").Domains = nil }))
		if plan := w.tf.Plan(t.Context(), config); plan.Actions["myorg_identity_provider_domain.acme"] != fakecore.Create {
			t.Errorf("after the link was removed, the plan is %v, with the error %v", plan.Actions, plan.Err())
		}
	})
}

func TestKeptProviderCleansUpAfterAnApplyOrAPlan(t *testing.T) {
	for _, endsWithPlan := range []bool{false, true} {
		withKeptProvider(t, func(t *testing.T, w *world) {
			w.apply(ssoWith(t, "sso", "1", 1))
			config := ssoWith(t, "sso", "1", 2)
			if w.apply(config); endsWithPlan {
				w.expectEmptyPlan(config)
			}
			destroy := w.tf.SaveDestroy(t.Context(), config)
			w.Must(destroy.Err())
			w.Must(w.tf.ApplySaved(t.Context(), destroy).Err())
			if state := w.State(); len(state.IdentityProviders)+len(state.Domains) > 0 {
				t.Errorf("the tenant still has %v", factsOf(state))
			}
		})
	}
}

func TestKeptProviderDeletesNothingThatAnotherStateOnlyPlannedToReplace(t *testing.T) {
	withKeptProvider(t, func(t *testing.T, w *world) {
		const block = `resource "myorg_identity_provider" %q {
  name       = %q
  on_destroy = "delete_with_users"
  saml       = { metadata_url = "https://idp.acme.example/metadata.xml" }
}
`
		setUp := func(name string) *fakecore.Config {
			return load(t, nil, fmt.Sprintf(block, "first", name), fmt.Sprintf(block, "second", "second"))
		}
		provisioning := func(name string) *fakecore.Config {
			return load(t, nil, fmt.Sprintf(`resource "myorg_provisioning" "scim" { identity_provider_id = %q }`, w.State().IdentityProvider(name).ID))
		}
		w.apply(setUp("first"))
		setUpState := w.tf.State
		w.tf.State = nil
		w.apply(provisioning("first"))
		mainState := w.tf.State

		w.tf.State = setUpState
		w.Must(w.tf.Plan(t.Context(), setUp("renamed")).Err())
		w.tf.State = mainState
		if w.apply(provisioning("second")); w.State().IdentityProvider("first") == nil {
			t.Errorf("the identity provider is gone:\n%s", w.traffic())
		}
	})
}

func TestKeptProviderRefusesTwoNewResourcesForOnePerson(t *testing.T) {
	for name, block := range map[string]string{
		"invitations": `resource "myorg_invitation" "twice" {
  count                = 2
  email                = "new@acme.example"
  identity_provider_id = "SSO"
  ttl                  = "${count.index + 1}d"
}`,
		"members": memberBlock("twice", "count = 2\nuser_id = \""+bo+"\"", roleRange(0, 1)),
	} {
		t.Run(name, func(t *testing.T) {
			withKeptProvider(t, func(t *testing.T, w *world) {
				w.apply(ssoWith(t, "sso", "1", 0))
				w.tf.State = nil
				w.ResetRequests()
				outcome := w.try(load(t, nil, strings.ReplaceAll(block, "SSO", w.State().IdentityProvider("sso").ID)))
				if writes := w.Requests().Writes(); len(writes) != 1 || !mentions(said(outcome), "Two resources for one person") {
					t.Errorf("the apply said %q after\n%s", said(outcome), w.traffic())
				}
			})
		})
	}
}

func TestKeptProviderKeepsTheRolesOfAMemberThatIsReplacedFirst(t *testing.T) {
	withKeptProvider(t, func(t *testing.T, w *world) {
		config := load(t, nil, memberBlock("bo", "user_id = \""+bo+"\"\nlifecycle { create_before_destroy = true }", roleRange(0, 1)))
		w.apply(config)
		w.Must(w.tf.Apply(t.Context(), config, "myorg_member.bo").Err())
		if roles := w.State().Member(bo).Roles; len(roles) != 1 {
			t.Errorf("the member has the roles %v after\n%s", roles, w.traffic())
		}
	})
}
