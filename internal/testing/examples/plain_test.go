//go:build unix

package examples

import (
	"fmt"
	"path/filepath"
	"strings"
	"testing"

	"terraform-provider-myorg/internal/sandbox"
	"terraform-provider-myorg/internal/testing/sandboxtest"
)

func checkComplete(t *testing.T, folder string) {
	e := open(t, folder)
	tenant := e.connect(sandboxtest.Scenario())
	e.run("init")
	expectText(t, e.read("README.md"), "apply -var wait_for_dns=false")
	e.expectStopAtRecords(tenant)
	e.apply()
	e.expectEmptyPlan()
	e.expectNewcomersGetIn()
	expect(t, "the SCIM URL", output[string](e, "scim_endpoint"), tenant.URL+"/scim/v2/connections/"+identityProvider(t, tenant, "acme-okta").ID)
}

func checkSAMLMetadata(t *testing.T, folder string) {
	const connection = "con-org-Sandbox000000001-acme-saml"
	e := open(t, folder)
	tenant := e.connect(sandboxtest.Scenario())
	e.run("init")
	expectText(t, e.run("plan"), tenant.URL+"/login/callback?connection="+connection, "urn:auth0:vendor:"+connection)
	e.apply()
	e.expectEmptyPlan()
	e.expectNewcomersGetIn()

	saml := identityProvider(t, tenant, "acme-saml")
	expect(t, "sign-in URL", saml.Options.SignInEndpoint, "https://idp.acme.example/sso/saml")
	expect(t, "certificates", []string{signingCertificate(t, saml)}, certificatesIn(e.read(metadataFile)))
}

func checkSeveralVendors(t *testing.T, folder string) {
	const firstSecret, secondSecret = "first-oidc-secret", "second-oidc-secret"
	e := open(t, folder)
	tenants := map[string]*sandboxtest.Server{}
	var vendors, secrets string
	for name, id := range map[string]string{"crm": "org_Crm0000000000001", "wiki": "org_Wiki000000000001"} {
		scenario := sandboxtest.Scenario()
		scenario.Organization.ID, scenario.Client.ID, scenario.Client.Secret = id, name+"-client", name+"-vendor-secret"
		tenants[name] = sandboxtest.Start(t, scenario)
		vendors += fmt.Sprintf("%s = { domain = %q, organization_id = %q, client_id = %q }\n", name, tenants[name].URL, id, scenario.Client.ID)
		secrets += fmt.Sprintf("%s = %q\n", name, scenario.Client.Secret)
	}
	e.set("vendors", "{\n"+vendors+"}")
	e.set("vendor_secrets", "{\n"+secrets+"}")
	e.set("crm_oidc_secret", firstSecret)
	e.run("init")

	expectText(t, e.read("README.md"), "apply -var wait_for_dns=false")
	e.expectStopAtRecords(tenants["crm"], tenants["wiki"])
	e.apply()
	e.expectEmptyPlan()
	type record struct{ Host, Value string }
	records := output[map[string]map[string]record](e, "dns_records")
	for name, tenant := range tenants {
		claimed := map[string]record{}
		for _, domain := range tenant.State().Domains {
			claimed[domain.Name] = record{domain.VerificationHost, domain.VerificationTXT}
		}
		expect(t, name+": records", records[name], claimed)
		e.expectNewcomersGetIn("AUTH0_MYORG_DOMAIN="+tenant.URL, "AUTH0_MYORG_ORGANIZATION_ID="+tenant.State().Organization.ID,
			"AUTH0_MYORG_CLIENT_ID="+name+"-client", "AUTH0_MYORG_CLIENT_SECRET="+name+"-vendor-secret")
	}

	for name, strategy := range map[string]sandbox.Strategy{"crm": sandbox.StrategyOIDC, "wiki": sandbox.StrategySAML} {
		provider := identityProvider(t, tenants[name], "acme")
		expect(t, name+": strategy", provider.Strategy, strategy)
		expect(t, name+": domains", provider.Domains, []string{"acme.example"})
	}
	expect(t, "the secret", identityProvider(t, tenants["crm"], "acme").Options.ClientSecret, firstSecret)

	e.set("crm_oidc_secret", secondSecret)
	e.set("crm_oidc_secret_version", "2")
	e.apply()
	expect(t, "the rotated secret", identityProvider(t, tenants["crm"], "acme").Options.ClientSecret, secondSecret)
	for _, secret := range []string{firstSecret, secondSecret, "vendor-secret"} {
		if strings.Contains(e.read("terraform.tfstate")+e.read("terraform.tfstate.backup"), secret) {
			t.Errorf("the state holds %s", secret)
		}
	}
}

func checkModule(t *testing.T, folder string) {
	e := open(t, folder)
	scenario := strictVendor()
	scenario.Vendor.DeletionBehavior = sandbox.DeletionAllow
	tenant := e.connect(scenario)
	e.run("init")
	log := e.run("test")
	expectText(t, log, "3 passed, 0 failed")
	if strings.Contains(log, "Two resources") {
		t.Errorf("a plan that Terraform repeats is taken for a second resource:\n%s", log)
	}
	expect(t, "what the tests left", len(tenant.State().IdentityProviders)+len(tenant.State().Domains), 0)
}

// The docs' snippets for the functions come without a provider or input files.
func checkFunctions(t *testing.T, folder string) {
	e := open(t, folder)
	snippets, err := filepath.Glob(filepath.Join(e.Dir, "*", "function.tf"))
	must(t, err)
	for i, snippet := range snippets {
		e.write(fmt.Sprintf("snippet%d.tf", i), readFile(t, snippet))
	}
	e.write("versions.tf", e.read("../certificate-rotation/versions.tf"))
	e.write("idp-signing-certificate.pem", e.read("../complete/idp-signing-certificate.pem"))
	e.set("metadata_xml", e.read("../certificate-rotation/"+metadataFile))
	e.run("init")
	e.apply()
	expect(t, "certificates found", len(output[map[string]string](e, "expiry_by_fingerprint")), 2)
}
