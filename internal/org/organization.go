// Package org reads and changes one organization during one Terraform run. It caches
// reads, orders writes, waits for reads that lag behind writes, and recovers writes
// whose answer was lost. It knows nothing of schemas, plans or state.
package org

import (
	"context"
	"net/url"
	"sync"

	"golang.org/x/sync/semaphore"

	"terraform-provider-myorg/internal/api"
	"terraform-provider-myorg/internal/auth"
)

// Tokens gives the access token that requests are signed with.
type Tokens interface {
	Token(ctx context.Context) (auth.Token, error)
}

// Organization is one run's access to an organization. It is safe for concurrent use, and fetches nothing until asked.
type Organization struct {
	Tokens
	client   *api.Client
	resolver Resolver
	timing   Timing

	details           *cachedList[api.Details]
	configuration     *cachedList[api.Configuration]
	profile           *cachedList[api.Profile]
	domains           *cachedList[api.Domain]
	identityProviders *cachedList[api.IdentityProvider]
	userStores        *cachedList[api.UserStore]
	roles             *cachedList[api.Role]
	members           *memberCache
	invitations       *cachedList[api.Invitation]
	inviteBatcher     *inviteBatcher

	mu             sync.Mutex
	providerStates map[string]*providerState
	userStates     map[string]*userState
	domainStates   map[string]*domainState
}

// New returns the organization that tokens belong to. With a nil resolver no DNS look-up is made.
func New(client *api.Client, tokens Tokens, resolver Resolver, timing Timing) *Organization {
	return &Organization{
		Tokens: tokens, client: client, resolver: resolver, timing: timing,
		details:           newCachedItem(timing, client.Details),
		configuration:     newCachedItem(timing, client.Configuration),
		profile:           newCachedItem(timing, client.Profile),
		domains:           newCachedList(timing, client.Domains, func(d api.Domain) string { return d.ID }),
		identityProviders: newCachedList(timing, listWithOptions(client), func(p api.IdentityProvider) string { return p.ID }),
		userStores:        newCachedList(timing, client.UserStores, func(s api.UserStore) string { return s.ID }),
		roles:             newCachedList(timing, client.Roles, func(r api.Role) string { return r.ID }),
		members:           &memberCache{timing: timing, start: client.Members, lock: semaphore.NewWeighted(1)},
		invitations:       newCachedList(timing.forLists(), client.Invitations, func(i api.Invitation) string { return i.ID }),
		inviteBatcher:     &inviteBatcher{wait: timing.BatchWait, open: map[api.InvitationTerms]*batch{}},
		userStates:        map[string]*userState{},
		providerStates:    map[string]*providerState{},
		domainStates:      map[string]*domainState{},
	}
}

// NextRun returns the same organization with nothing read or written yet.
func (o *Organization) NextRun() *Organization {
	return New(o.client, o.Tokens, o.resolver, o.timing)
}

// ID returns the ID of the organization that the access token is for.
func (o *Organization) ID(ctx context.Context) (string, error) {
	token, err := o.Token(ctx)
	if err != nil || token.OrganizationID != "" {
		return token.OrganizationID, err
	}
	details, err := o.Details(ctx, Expect[api.Details]{})
	return details.ID, err
}

// Tenant returns the tenant's address.
func (o *Organization) Tenant() *url.URL { return o.client.Tenant() }

// Host returns the tenant's host.
func (o *Organization) Host() string { return o.client.Tenant().Host }

// Client returns the bare API client, with no caching, waits or recovery, for probing how a tenant behaves.
func (o *Organization) Client() *api.Client { return o.client }
