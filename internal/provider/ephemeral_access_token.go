package provider

import (
	"context"

	"github.com/hashicorp/terraform-plugin-framework/ephemeral"
	"github.com/hashicorp/terraform-plugin-framework/ephemeral/schema"
	"github.com/hashicorp/terraform-plugin-framework/types"
)

type accessToken struct {
	session *session
}

type accessTokenModel struct {
	AccessToken types.String `tfsdk:"access_token"`
	ExpiresAt   types.String `tfsdk:"expires_at"`
}

var _ ephemeral.EphemeralResourceWithConfigure = (*accessToken)(nil)

func newAccessToken() ephemeral.EphemeralResource { return &accessToken{} }

func (*accessToken) Metadata(_ context.Context, _ ephemeral.MetadataRequest, resp *ephemeral.MetadataResponse) {
	resp.TypeName = typeName + "_access_token"
}

func (*accessToken) Schema(_ context.Context, _ ephemeral.SchemaRequest, resp *ephemeral.SchemaResponse) {
	resp.Schema = schema.Schema{
		MarkdownDescription: "The provider's access token, for calls that the provider doesn't cover. It reaches neither state nor plan file. " +
			"It has all of its scopes even where the provider is `read_only`.",
		Attributes: map[string]schema.Attribute{
			"access_token": schema.StringAttribute{Computed: true, Sensitive: true, MarkdownDescription: "The token."},
			"expires_at":   schema.StringAttribute{Computed: true, MarkdownDescription: "When it expires, in RFC 3339."},
		},
	}
}

func (e *accessToken) Configure(_ context.Context, req ephemeral.ConfigureRequest, _ *ephemeral.ConfigureResponse) {
	e.session = sessionOf(req.ProviderData)
}

func (e *accessToken) Open(ctx context.Context, _ ephemeral.OpenRequest, resp *ephemeral.OpenResponse) {
	// Unlike a data source, an ephemeral resource may answer "not known yet".
	result := accessTokenModel{types.StringUnknown(), types.StringUnknown()}
	if e.session.connected() {
		token, err := e.session.Token(ctx)
		e.session.passOnWarnings(&resp.Diagnostics)
		if err != nil {
			failure{action: "sign in to " + e.session.Host(), err: err}.addTo(&resp.Diagnostics)
			return
		}
		if token.Bound() {
			resp.Diagnostics.AddWarning("The access token is bound to a key", "With DPoP, the API takes it only with a proof "+
				"signed by that key. To use the token elsewhere, turn dpop off, or set dpop_private_key and sign the proofs there.")
		}
		result = accessTokenModel{types.StringValue(token.AccessToken), optionalTime(token.ExpiresAt)}
	}
	resp.Diagnostics.Append(resp.Result.Set(ctx, result)...)
}
