package provider

import (
	"context"
	"errors"
	"slices"

	"github.com/hashicorp/terraform-plugin-framework-validators/datasourcevalidator"
	"github.com/hashicorp/terraform-plugin-framework/datasource"
	"github.com/hashicorp/terraform-plugin-framework/datasource/schema"
	"github.com/hashicorp/terraform-plugin-framework/path"
	"github.com/hashicorp/terraform-plugin-framework/tfsdk"
	"github.com/hashicorp/terraform-plugin-framework/types"

	"terraform-provider-myorg/internal/org"
)

// baseDataSource makes a data source of a schema and a read. M is its model.
type baseDataSource[M any] struct {
	// name is the type's name without the provider's prefix.
	name        string
	description string
	attributes  map[string]schema.Attribute
	// exactlyOneOf names the arguments that each select the object.
	exactlyOneOf []string
	// vendorOwned marks what no provider alias can write, so that a read from earlier in the run will do.
	vendorOwned bool
	read        func(ctx context.Context, op *operation, config M) (M, error)

	session *session
}

var _ interface {
	datasource.DataSourceWithConfigure
	datasource.DataSourceWithConfigValidators
} = (*baseDataSource[common])(nil)

func (l *baseDataSource[M]) Metadata(_ context.Context, _ datasource.MetadataRequest, resp *datasource.MetadataResponse) {
	resp.TypeName = typeName + "_" + l.name
}

func (l *baseDataSource[M]) Schema(_ context.Context, _ datasource.SchemaRequest, resp *datasource.SchemaResponse) {
	resp.Schema = schema.Schema{MarkdownDescription: l.description, Attributes: l.attributes}
}

func (l *baseDataSource[M]) ConfigValidators(context.Context) []datasource.ConfigValidator {
	if len(l.exactlyOneOf) == 0 {
		return nil
	}
	var selectors []path.Expression
	for _, name := range l.exactlyOneOf {
		selectors = append(selectors, path.MatchRoot(name))
	}
	return []datasource.ConfigValidator{datasourcevalidator.ExactlyOneOf(selectors...)}
}

func (l *baseDataSource[M]) Configure(_ context.Context, req datasource.ConfigureRequest, _ *datasource.ConfigureResponse) {
	l.session = sessionOf(req.ProviderData)
}

func (l *baseDataSource[M]) Read(ctx context.Context, req datasource.ReadRequest, resp *datasource.ReadResponse) {
	op := &operation{session: l.session, diags: &resp.Diagnostics}
	var config M
	op.diags.Append(req.Config.Get(ctx, &config)...)
	if !op.signIn(ctx, "") {
		return
	}
	result, err := l.current(ctx, op, config)
	if _, missing := errors.AsType[*org.NotFoundError](err); missing {
		err = advise(err, l.selectedBy(ctx, req.Config), "Check the value. If this configuration creates the object, "+
			"take the value from that resource or add a depends_on, so that the read waits for it.")
	}
	if err != nil {
		failure{action: "read data." + typeName + "_" + l.name, err: err}.addTo(op.diags)
		return
	}
	op.diags.Append(resp.State.Set(ctx, result)...)
}

// current bypasses the cache, except during a plan. In an apply, Terraform reads a data source
// after what it depends on, which another alias may have written: each alias is a process of its own.
func (l *baseDataSource[M]) current(ctx context.Context, op *operation, config M) (result M, err error) {
	if l.vendorOwned || op.refreshing.Load() {
		return l.read(ctx, op, config)
	}
	err = op.ReadFresh(ctx, func(ctx context.Context) error {
		result, err = l.read(ctx, op, config)
		return err
	})
	return result, err
}

// selectedBy names the argument that picks the object: the selector that is set, or the required one.
func (l *baseDataSource[M]) selectedBy(ctx context.Context, config tfsdk.Config) string {
	for name, attribute := range l.attributes {
		var value types.String
		selects := attribute.IsRequired() || slices.Contains(l.exactlyOneOf, name)
		if selects && !config.GetAttribute(ctx, path.Root(name), &value).HasError() && !value.IsNull() {
			return name
		}
	}
	return ""
}
