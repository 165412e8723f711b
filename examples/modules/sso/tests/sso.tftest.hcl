# The tests create and destroy. These credentials work only at a sandbox, whose
# address comes from AUTH0_MYORG_DOMAIN.
provider "myorg" {
  client_id     = "sandbox-client"
  client_secret = "sandbox-secret"
}

variables {
  domains = ["acme.example", "acme-labs.example"]
  identity_provider = {
    name     = "acme-entra"
    entra_id = { tenant_domain = "acme.example", client_id = "00000000-0000-0000-0000-000000000000" }

    assign_membership_on_login = true
    on_destroy                 = "delete_with_users" # lets the test clean up under either of a vendor's rules for deletion
  }

  # Set for SAML too: in Terraform 1.11, a test can't apply with an ephemeral variable that is null.
  client_secret = "not-a-real-secret"
}

run "refuses_no_protocol_and_a_third_token" {
  command = plan

  variables {
    identity_provider = { name = "acme" }
    scim_tokens       = ["a", "b", "c"]
  }

  expect_failures = [var.identity_provider, var.scim_tokens]
}

run "links_every_domain_and_leaves_scim_off" {
  assert {
    condition     = myorg_identity_provider.this.strategy == "waad" && myorg_identity_provider.this.domains == toset(var.domains)
    error_message = "Both domains must lead to an Entra ID identity provider."
  }

  assert {
    condition     = output.scim_endpoint == null
    error_message = "SCIM must be off without a token."
  }
}

run "moves_to_saml_with_scim" {
  variables {
    identity_provider = {
      name = "acme-saml"
      saml = { metadata_url = "https://idp.acme.example/saml/metadata" }

      assign_membership_on_login = true
      on_destroy                 = "delete_with_users"
    }
    scim_tokens = ["first"]
  }

  assert {
    condition     = myorg_identity_provider.this.strategy == "samlp" && myorg_identity_provider.this.domains == toset(var.domains)
    error_message = "Both domains must lead to a SAML identity provider."
  }

  assert {
    condition     = strcontains(output.scim_endpoint, output.identity_provider_id) && length(output.scim_tokens["first"]) > 0
    error_message = "SCIM must have this identity provider's endpoint and a token."
  }
}
