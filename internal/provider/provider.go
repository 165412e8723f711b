package provider

import (
	"context"
	"errors"
	"sync/atomic"

	"github.com/hashicorp/terraform-plugin-framework/datasource"
	"github.com/hashicorp/terraform-plugin-framework/ephemeral"
	"github.com/hashicorp/terraform-plugin-framework/function"
	"github.com/hashicorp/terraform-plugin-framework/list"
	"github.com/hashicorp/terraform-plugin-framework/path"
	"github.com/hashicorp/terraform-plugin-framework/provider"
	"github.com/hashicorp/terraform-plugin-framework/provider/schema"
	"github.com/hashicorp/terraform-plugin-framework/providerserver"
	"github.com/hashicorp/terraform-plugin-framework/resource"
	"github.com/hashicorp/terraform-plugin-framework/types"
	"github.com/hashicorp/terraform-plugin-go/tfprotov6"

	"terraform-provider-myorg/internal/settings"
)

type myorg struct {
	env settings.Environment
	// validated is set once Terraform has had the provider's block validated.
	validated atomic.Bool
}

var (
	_ provider.ProviderWithEphemeralResources = (*myorg)(nil)
	_ provider.ProviderWithFunctions          = (*myorg)(nil)
	_ provider.ProviderWithListResources      = (*myorg)(nil)
	_ provider.ProviderWithValidateConfig     = (*myorg)(nil)
)

// New returns the provider.
func New(env settings.Environment) provider.Provider { return &myorg{env: env} }

// NewServer returns the provider as Terraform sees it, for callers that don't know the framework.
func NewServer(env settings.Environment) tfprotov6.ProviderServer {
	return providerserver.NewProtocol6(New(env))()
}

func (p *myorg) Metadata(_ context.Context, _ provider.MetadataRequest, resp *provider.MetadataResponse) {
	resp.TypeName, resp.Version = typeName, p.env.Version
}

func (p *myorg) Resources(context.Context) []func() resource.Resource {
	return []func() resource.Resource{
		newResource(organizationDetails{}),
		newResource(domain{}),
		newResource(domainVerification{}),
		newResource(identityProvider{}),
		newResource(identityProviderDomain{}),
		newResource(provisioning{}),
		newResource(scimToken{}),
		newResource(member{}),
		newResource(invitation{}),
	}
}

func (p *myorg) DataSources(context.Context) []func() datasource.DataSource {
	return []func() datasource.DataSource{
		organizationDetailsDataSource,
		configurationDataSource,
		domainDataSource,
		domainsDataSource,
		identityProviderDataSource,
		identityProvidersDataSource,
		provisioningDataSource,
		scimTokensDataSource,
		serviceProviderDataSource,
		healthDataSource,
		roleDataSource,
		rolesDataSource,
		membersDataSource,
		invitationsDataSource,
		userStoreDataSource,
		userStoresDataSource,
	}
}

func (p *myorg) EphemeralResources(context.Context) []func() ephemeral.EphemeralResource {
	return []func() ephemeral.EphemeralResource{newAccessToken}
}

func (p *myorg) Functions(context.Context) []func() function.Function {
	return []func() function.Function{parseCertificateFunction, parseSAMLMetadataFunction}
}

func (p *myorg) Schema(_ context.Context, _ provider.SchemaRequest, resp *provider.SchemaResponse) {
	attributes := map[string]schema.Attribute{}
	for _, argument := range settings.Arguments {
		description := argument.Description + " Falls back to `" + settings.Variable(argument.Name) + "`."
		switch argument.Kind {
		case settings.Text:
			attributes[argument.Name] = schema.StringAttribute{Optional: true, Sensitive: argument.Secret, MarkdownDescription: description}
		case settings.Bool:
			attributes[argument.Name] = schema.BoolAttribute{Optional: true, MarkdownDescription: description}
		case settings.Number:
			attributes[argument.Name] = schema.Float64Attribute{Optional: true, MarkdownDescription: description}
		}
	}
	resp.Schema = schema.Schema{
		MarkdownDescription: "Manages your own organization in a vendor's Auth0 tenant, through the My Organization API.",
		Attributes:          attributes,
	}
}

func (p *myorg) ValidateConfig(ctx context.Context, req provider.ValidateConfigRequest, resp *provider.ValidateConfigResponse) {
	p.validated.Store(true)
	var config types.Object
	if resp.Diagnostics.Append(req.Config.Get(ctx, &config)...); resp.Diagnostics.HasError() {
		return
	}
	explicit := knownTexts(config)
	for _, argument := range settings.Arguments {
		if err := argument.Check(explicit[argument.Name]); err != nil {
			resp.Diagnostics.AddAttributeError(path.Root(argument.Name), "Invalid "+argument.Name, sentence(err.Error()))
		}
	}
}

func (p *myorg) Configure(ctx context.Context, req provider.ConfigureRequest, resp *provider.ConfigureResponse) {
	run := newSession(ctx, p.env.Now)
	// A plan or an apply validates the block just before this. A caller that doesn't has configured the provider itself, to lend it to them.
	all := newRuns(run, !p.validated.Load())
	resp.ResourceData, resp.DataSourceData, resp.EphemeralResourceData, resp.ListResourceData = all, all, all, all

	// Unknown is not missing: falling back to the environment could reach another organization.
	if !req.Config.Raw.IsFullyKnown() {
		if req.ClientCapabilities.DeferralAllowed {
			resp.Deferred = &provider.Deferred{Reason: provider.DeferredReasonProviderConfigUnknown}
		}
		return
	}
	var config types.Object
	if resp.Diagnostics.Append(req.Config.Get(ctx, &config)...); resp.Diagnostics.HasError() {
		return
	}
	connection, err := settings.Connect(knownTexts(config), p.env)
	if err != nil {
		argument := ""
		if invalid, ok := errors.AsType[*settings.Error](err); ok {
			argument = invalid.Argument
		}
		addError(&resp.Diagnostics, argument, "Invalid provider settings", sentence(err.Error()))
		return
	}
	run.Connection = connection
}

func knownTexts(object types.Object) map[string]string {
	texts := map[string]string{}
	for name, value := range object.Attributes() {
		if isKnown(value) {
			texts[name] = textOf(value)
		}
	}
	return texts
}

func (p *myorg) ListResources(context.Context) []func() list.ListResource {
	return []func() list.ListResource{
		newListResource(domain{}, lister{description: "The organization's domains, verified or not.", find: findDomains}),
		newListResource(identityProvider{}, lister{description: "The identity providers that the vendor lets you see.", find: findIdentityProviders}),
		newListResource(identityProviderDomain{}, lister{description: "The links between identity providers and domains.", byIdentityProvider: true, find: findLinks}),
		newListResource(provisioning{}, lister{description: "The identity providers that have SCIM turned on.", byIdentityProvider: true, find: findProvisioning}),
		newListResource(scimToken{}, lister{description: "The SCIM tokens that have not expired.", byIdentityProvider: true, find: findSCIMTokens}),
		newListResource(member{}, lister{description: "The organization's members.", find: findMembers}),
		newListResource(invitation{}, lister{description: "The invitations that the tenant lists.", find: findInvitations}),
	}
}
