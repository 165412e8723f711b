// Package fakecore stands in for Terraform's core in tests that need thousands of
// runs or a fake clock. It refreshes, plans and applies a configuration over the
// plugin protocol, in Terraform's order and with its checks of a provider's answers.
// It takes resource types from the provider's schema, so a new one needs no change here.
package fakecore

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"

	"github.com/hashicorp/terraform-plugin-go/tfprotov6"
)

// Workspace is one state and the provider that manages it.
type Workspace struct {
	// Parallel works on ten resources at a time, as Terraform does by default. Otherwise it is -parallelism=1.
	Parallel bool
	// Limit, if set, is how many resources Parallel works on at a time.
	Limit int
	// Order chooses among the resources that are ready. Without it they go in the order of the configuration.
	Order *rand.Rand
	// KeepsProvider has one provider serve every plan and apply, as terraform test does from 1.13 on.
	KeepsProvider bool
	State         State

	start   func() tfprotov6.ProviderServer
	kept    tfprotov6.ProviderServer
	schemas map[string]schemaNode
}

// New returns an empty workspace. start is called for every plan and every apply, as Terraform starts a process.
func New(ctx context.Context, start func() tfprotov6.ProviderServer) (*Workspace, error) {
	schemas, err := start().GetProviderSchema(ctx, &tfprotov6.GetProviderSchemaRequest{})
	if err != nil {
		return nil, err
	}
	w := &Workspace{start: start, schemas: map[string]schemaNode{dataType: dataSchema}}
	for name, schema := range schemas.ResourceSchemas {
		if w.schemas[name], err = schemaOf(schema.Block.Attributes); err != nil {
			return nil, fmt.Errorf("%s: %w", name, err)
		}
	}
	return w, nil
}

// Fork returns a workspace with the same state and another provider of the same schema.
func (w *Workspace) Fork(start func() tfprotov6.ProviderServer) *Workspace {
	return &Workspace{State: slices.Clone(w.State), start: start, schemas: w.schemas}
}

// SetTainted is terraform taint and terraform untaint.
func (w *Workspace) SetTainted(address string, tainted bool) {
	old := w.State.At(address)
	next := *old
	next.Tainted = tainted
	w.State = w.State.swap(old, &next)
}

// Forget is terraform state rm.
func (w *Workspace) Forget(address string) {
	w.State = slices.DeleteFunc(slices.Clone(w.State), func(o *Object) bool { return o.Address == address })
}

// Diagnostic is an error or a warning of the provider's.
type Diagnostic struct {
	Address string
	IsError bool
	// Argument has dots between nested names.
	Argument string
	// Text is the summary and the detail.
	Text string
}

// Outcome is how a command ended.
type Outcome struct {
	// Actions holds each planned change, by address.
	Actions     map[string]Action
	Diagnostics []Diagnostic
	// Broken is a fault that the provider didn't report: ErrInconsistent, ErrCycle, or one in the configuration.
	Broken error
}

// Err joins everything that made the command fail.
func (o Outcome) Err() error {
	problems := []error{o.Broken}
	for _, d := range o.Diagnostics {
		if d.IsError {
			problems = append(problems, fmt.Errorf("%s: %s", d.Address, d.Text))
		}
	}
	return errors.Join(problems...)
}

// SavedPlan is a plan that can be applied later, as long as the state stays as it is.
type SavedPlan struct {
	Outcome
	config  *Config
	state   State
	changes []*change
}

// Save refreshes and plans, and leaves the state as it is. replace holds the addresses of -replace.
func (w *Workspace) Save(ctx context.Context, config *Config, replace ...string) *SavedPlan {
	p := w.newPhase(config, w.State.moved(config))
	p.replace, p.imports = replace, config.imports
	p.planAll(ctx)
	return p.save()
}

// SaveDestroy is Save for -destroy. Terraform refreshes by making a normal plan first, whose errors count.
// With KeepsProvider it doesn't refresh, as in the clean-up of terraform test.
func (w *Workspace) SaveDestroy(ctx context.Context, config *Config) *SavedPlan {
	refreshing := w.newPhase(config, w.State.moved(config))
	if len(w.State) > 0 && !w.KeepsProvider {
		refreshing.planAll(ctx)
	}
	if refreshing.outcome.Err() != nil {
		return &SavedPlan{Outcome: refreshing.outcome}
	}
	p := w.newPhase(config, refreshing.state)
	p.planDestroyAll(ctx)
	return p.save()
}

// ApplySaved applies a plan that succeeded. The outcome has only the apply's own diagnostics.
func (w *Workspace) ApplySaved(ctx context.Context, plan *SavedPlan) Outcome {
	p := w.newPhase(plan.config, plan.state)
	p.outcome.Actions = plan.Actions
	if len(plan.Actions) > 0 && p.configure(ctx) {
		p.walk(p.applyGraph(ctx, plan.changes))
	}
	w.State = p.state
	return p.outcome
}

// Plan is Save for a plan that won't be applied.
func (w *Workspace) Plan(ctx context.Context, config *Config) Outcome {
	return w.Save(ctx, config).Outcome
}

// Apply plans, and applies the plan if there is one.
func (w *Workspace) Apply(ctx context.Context, config *Config, replace ...string) Outcome {
	plan := w.Save(ctx, config, replace...)
	if plan.Err() != nil {
		return plan.Outcome
	}
	outcome := w.ApplySaved(ctx, plan)
	outcome.Diagnostics = slices.Concat(plan.Diagnostics, outcome.Diagnostics)
	return outcome
}
