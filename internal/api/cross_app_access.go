package api

import (
	"encoding/json"
	"slices"
)

const (
	statusEnabled  = "enabled"
	statusDisabled = "disabled"
)

// CrossAppAccess says whether other applications may use the vendor's API for the people of an identity provider.
type CrossAppAccess struct {
	// Enabled is nil where the answer has no status that we know.
	Enabled *bool
}

type crossAppStatus struct {
	Status string `json:"status"`
}

func statusOf(enabled bool) string {
	if enabled {
		return statusEnabled
	}
	return statusDisabled
}

func enabledBy(status string) *bool {
	if status != statusEnabled && status != statusDisabled {
		return nil
	}
	return new(status == statusEnabled)
}

// MarshalJSON writes the status.
func (c CrossAppAccess) MarshalJSON() ([]byte, error) {
	if c.Enabled == nil {
		return []byte("null"), nil
	}
	return json.Marshal(crossAppStatus{statusOf(*c.Enabled)})
}

// UnmarshalJSON reads the status.
func (c *CrossAppAccess) UnmarshalJSON(data []byte) error {
	var wire crossAppStatus
	err := json.Unmarshal(data, &wire)
	c.Enabled = enabledBy(wire.Status)
	return err
}

// CrossAppStrategies returns those for which Auth0 offers Cross App Access.
func CrossAppStrategies() []Strategy { return []Strategy{StrategyOkta, StrategyOIDC, StrategySAML} }

// CrossAppAccessRule is the vendor's rule for one strategy.
type CrossAppAccessRule struct {
	// Status is nil where the strategy lacks the feature.
	Status *ValueRule `json:"status"`
}

// Default returns what a new identity provider gets, or nil without a rule.
func (r CrossAppAccessRule) Default() *bool {
	if r.Status == nil {
		return nil
	}
	return enabledBy(r.Status.Default)
}

// Allows reports whether a value may be sent. The default may, whether it is listed or not.
func (r CrossAppAccessRule) Allows(enabled bool) bool {
	return r.Status != nil && (r.Status.Default == statusOf(enabled) || slices.Contains(r.Status.Allowed, statusOf(enabled)))
}

// CanSet reports whether there is a choice, or returns nil without a rule.
func (r CrossAppAccessRule) CanSet() *bool {
	if r.Status == nil {
		return nil
	}
	return new(r.Allows(true) && r.Allows(false))
}
