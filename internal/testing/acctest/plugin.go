package acctest

import (
	"context"
	"slices"
	"testing"

	"github.com/hashicorp/terraform-plugin-go/tfprotov6"
	"github.com/hashicorp/terraform-plugin-go/tftypes"
)

// Plugin is one provider process, called as Terraform would call it but without
// Terraform. It suits tables, at a millisecond a row, and what Terraform 1.11
// can't do. Configurations are JSON, and diagnostics go to the Test's checks.
type Plugin struct {
	// Schemas and Identities are the provider's answers as they came.
	Schemas    *tfprotov6.GetProviderSchemaResponse
	Identities *tfprotov6.GetResourceIdentitySchemasResponse

	t      *testing.T
	server tfprotov6.ProviderServer
}

// Instance is a resource as Terraform would keep it.
type Instance struct {
	Type     string
	State    *tfprotov6.DynamicValue
	Identity *tfprotov6.ResourceIdentityData
	Private  []byte
}

// Plugin starts a provider that is not configured yet.
func (test *Test) Plugin() *Plugin {
	test.t.Helper()
	p := &Plugin{t: test.t}
	var err error
	p.server, err = newRecordingServer(test.Env, &test.diagnostics)
	p.must(err)
	p.Schemas = call(p, p.server.GetProviderSchema, &tfprotov6.GetProviderSchemaRequest{})
	p.Identities = call(p, p.server.GetResourceIdentitySchemas, &tfprotov6.GetResourceIdentitySchemasRequest{})
	return p
}

// ValidateProvider validates a provider block.
func (p *Plugin) ValidateProvider(config string) {
	call(p, p.server.ValidateProviderConfig, &tfprotov6.ValidateProviderConfigRequest{Config: fromJSON(config)})
}

// Configure gives the provider its block, as a plan or an apply does. An empty one is validated first, so that a test of a bad block gets only this call's errors.
func (p *Plugin) Configure(config string) *Plugin {
	p.ValidateProvider("{}")
	call(p, p.server.ConfigureProvider, &tfprotov6.ConfigureProviderRequest{Config: fromJSON(config)})
	return p
}

// Validate validates a resource block.
func (p *Plugin) Validate(resourceType, config string) {
	call(p, p.server.ValidateResourceConfig, &tfprotov6.ValidateResourceConfigRequest{
		TypeName: resourceType, Config: fromJSON(config),
		ClientCapabilities: &tfprotov6.ValidateResourceConfigClientCapabilities{WriteOnlyAttributesAllowed: true},
	})
}

// ReadData validates a data block, and reads it if it is valid. It returns the result as text.
func (p *Plugin) ReadData(dataType, config string) string {
	validated := call(p, p.server.ValidateDataResourceConfig, &tfprotov6.ValidateDataResourceConfigRequest{TypeName: dataType, Config: fromJSON(config)})
	if failed(validated.Diagnostics) {
		return ""
	}
	read := call(p, p.server.ReadDataSource, &tfprotov6.ReadDataSourceRequest{TypeName: dataType, Config: fromJSON(config)})
	if read.State == nil {
		return ""
	}
	result, err := read.State.Unmarshal(p.Schemas.DataSourceSchemas[dataType].ValueType())
	p.must(err)
	return result.String()
}

// Create plans a new resource, and applies the plan if there is one.
func (p *Plugin) Create(resourceType, config string) Instance {
	plan := call(p, p.server.PlanResourceChange, &tfprotov6.PlanResourceChangeRequest{
		TypeName: resourceType, Config: fromJSON(config), PriorState: fromJSON("null"), ProposedNewState: fromJSON(config),
	})
	if failed(plan.Diagnostics) {
		return Instance{}
	}
	made := call(p, p.server.ApplyResourceChange, &tfprotov6.ApplyResourceChangeRequest{
		TypeName: resourceType, Config: fromJSON(config), PriorState: fromJSON("null"),
		PlannedState: plan.PlannedState, PlannedIdentity: plan.PlannedIdentity, PlannedPrivate: plan.PlannedPrivate,
	})
	return Instance{resourceType, made.NewState, made.NewIdentity, made.Private}
}

// Refresh reads a resource.
func (p *Plugin) Refresh(of Instance) Instance {
	read := call(p, p.server.ReadResource, &tfprotov6.ReadResourceRequest{
		TypeName: of.Type, CurrentState: of.State, CurrentIdentity: of.Identity, Private: of.Private,
	})
	return Instance{of.Type, read.NewState, read.NewIdentity, read.Private}
}

// Import imports a resource by its ID, and reads it.
func (p *Plugin) Import(resourceType, id string) Instance {
	return p.importAndRead(&tfprotov6.ImportResourceStateRequest{TypeName: resourceType, ID: id})
}

// ImportByIdentity is Import for an identity.
func (p *Plugin) ImportByIdentity(resourceType string, identity *tfprotov6.ResourceIdentityData) Instance {
	return p.importAndRead(&tfprotov6.ImportResourceStateRequest{TypeName: resourceType, Identity: identity})
}

func (p *Plugin) importAndRead(request *tfprotov6.ImportResourceStateRequest) Instance {
	answer := call(p, p.server.ImportResourceState, request)
	if failed(answer.Diagnostics) {
		return Instance{}
	}
	imported := answer.ImportedResources[0]
	return p.Refresh(Instance{request.TypeName, imported.State, imported.Identity, imported.Private})
}

// StateOf returns the strings at the top of a resource's state, by attribute.
func (p *Plugin) StateOf(of Instance) map[string]string {
	p.t.Helper()
	if of.State == nil {
		return nil
	}
	return p.texts(of.State, p.Schemas.ResourceSchemas[of.Type].ValueType())
}

// AttributeOf prints one attribute of a resource's state. It is empty for null, and where there is no resource.
func (p *Plugin) AttributeOf(of Instance, name string) string {
	p.t.Helper()
	if of.State == nil {
		return ""
	}
	if value := p.attributes(of.State, p.Schemas.ResourceSchemas[of.Type].ValueType())[name]; !value.IsNull() {
		return value.String()
	}
	return ""
}

// IdentityOf is StateOf for the identity.
func (p *Plugin) IdentityOf(of Instance) map[string]string {
	p.t.Helper()
	if of.Identity == nil {
		return nil
	}
	return p.texts(of.Identity.IdentityData, p.Identities.IdentitySchemas[of.Type].ValueType())
}

func (p *Plugin) attributes(encoded *tfprotov6.DynamicValue, objectType tftypes.Type) (attributes map[string]tftypes.Value) {
	p.t.Helper()
	object, err := encoded.Unmarshal(objectType)
	p.must(err)
	p.must(object.As(&attributes))
	return attributes
}

func (p *Plugin) texts(encoded *tfprotov6.DynamicValue, objectType tftypes.Type) map[string]string {
	p.t.Helper()
	texts := map[string]string{}
	for name, value := range p.attributes(encoded, objectType) {
		var text string
		if !value.IsNull() && value.As(&text) == nil {
			texts[name] = text
		}
	}
	return texts
}

func (p *Plugin) must(err error) {
	p.t.Helper()
	if err != nil {
		p.t.Fatal(err)
	}
}

func call[Request, Response any](p *Plugin, method func(context.Context, Request) (Response, error), request Request) Response {
	p.t.Helper()
	response, err := method(p.t.Context(), request)
	p.must(err)
	return response
}

// fromJSON reads attributes that are left out as null.
func fromJSON(text string) *tfprotov6.DynamicValue {
	return &tfprotov6.DynamicValue{JSON: []byte(text)}
}

func failed(diagnostics []*tfprotov6.Diagnostic) bool {
	return slices.ContainsFunc(diagnostics, func(d *tfprotov6.Diagnostic) bool { return d.Severity == tfprotov6.DiagnosticSeverityError })
}
