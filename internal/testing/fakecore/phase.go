package fakecore

import (
	"context"
	"errors"
	"fmt"
	"strings"
	"sync"

	"github.com/hashicorp/terraform-plugin-go/tfprotov6"
	"github.com/hashicorp/terraform-plugin-go/tftypes"
	"github.com/zclconf/go-cty/cty"
)

// errReported ends a step whose diagnostics say why.
var errReported = errors.New("the provider reported an error")

// phase is one plan or one apply.
type phase struct {
	*Workspace
	config   *Config
	provider tfprotov6.ProviderServer
	replace  []string
	imports  map[string]string

	mu      sync.Mutex
	state   State
	changes []*change
	outcome Outcome
}

func (w *Workspace) newPhase(config *Config, state State) *phase {
	return &phase{Workspace: w, config: config, state: state, outcome: Outcome{Actions: map[string]Action{}}}
}

// configure starts the provider, and gives it an empty block.
func (p *phase) configure(ctx context.Context) bool {
	if p.provider = p.kept; p.kept != nil {
		return true
	}
	p.provider = p.start()
	block := &tfprotov6.DynamicValue{JSON: []byte("{}")}
	if p.KeepsProvider {
		p.kept = p.provider
	} else if _, err := p.provider.ValidateProviderConfig(ctx, &tfprotov6.ValidateProviderConfigRequest{Config: block}); err != nil {
		return p.succeeded("provider", err)
	}
	answer, err := p.provider.ConfigureProvider(ctx, &tfprotov6.ConfigureProviderRequest{Config: block})
	if err == nil {
		err = p.report("provider", answer.Diagnostics)
	}
	return p.succeeded("provider", err)
}

func (p *phase) report(address string, diagnostics []*tfprotov6.Diagnostic) (err error) {
	p.mu.Lock()
	defer p.mu.Unlock()
	for _, d := range diagnostics {
		var names []string
		for _, step := range d.Attribute.Steps() {
			if name, ok := step.(tftypes.AttributeName); ok {
				names = append(names, string(name))
			}
		}
		isError := d.Severity == tfprotov6.DiagnosticSeverityError
		if isError {
			err = errReported
		}
		p.outcome.Diagnostics = append(p.outcome.Diagnostics, Diagnostic{address, isError, strings.Join(names, "."), d.Summary + "\n" + d.Detail})
	}
	return err
}

func (p *phase) succeeded(address string, err error) bool {
	p.mu.Lock()
	defer p.mu.Unlock()
	if err != nil && !errors.Is(err, errReported) {
		p.outcome.Broken = errors.Join(p.outcome.Broken, fmt.Errorf("%s: %w", address, err))
	}
	return err == nil
}

func (p *phase) current(address string) *Object {
	p.mu.Lock()
	defer p.mu.Unlock()
	return p.state.At(address)
}

func (p *phase) swap(old, next *Object) {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.state = p.state.swap(old, next)
}

func (p *phase) evaluate(i instance, lookUp func(address string) cty.Value) (cty.Value, error) {
	set, err := p.config.evaluate(i, lookUp)
	if err != nil {
		return set, err
	}
	s, exists := p.schemas[i.typeName]
	if !exists {
		return set, fmt.Errorf("the provider has no resource type %s", i.typeName)
	}
	return s.complete(set)
}

func (p *phase) server(typeName string) tfprotov6.ResourceServer {
	if typeName == dataType {
		return dataServer{}
	}
	return p.provider
}
