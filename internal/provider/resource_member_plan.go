package provider

import (
	"context"
	"errors"

	"github.com/hashicorp/terraform-plugin-framework/types"

	"terraform-provider-myorg/internal/api"
	"terraform-provider-myorg/internal/org"
	"terraform-provider-myorg/internal/policy"
)

// A plan records these facts about a member. left takes a user ID or an e-mail address.
func claimingMember(id string) fact { return fact{"claiming member", id} }
func keepingMember(id string) fact  { return fact{"keeping member", id} }
func adopted(id string) fact        { return fact{"adopted member", id} }
func left(who string) fact          { return fact{"left", who} }

func destroyingMember(id string, how policy.OnDestroy) fact {
	return fact{"destroying by " + string(how), id}
}

func (member) completePlan(p *planning[memberModel]) {
	if p.action == creating {
		return
	}
	p.plan.Email = emailAddress.keep(p.state.Email, p.plan.Email)
	if p.config.UserID.IsNull() {
		p.replaceOn("email", p.plan.Email, p.state.Email)
	} else {
		p.replaceOn("user_id", p.plan.UserID, p.state.UserID)
	}
}

func (r member) check(ctx context.Context, p *planning[memberModel]) error {
	if p.destroys() {
		r.checkDestroy(ctx, p)
	}
	switch p.action {
	case creating, replacing:
		return r.checkAdoption(ctx, p)
	case updating, noAction:
		current := p.state.member()
		p.facts.add(keepingMember(current.UserID))
		r.claim(p, current)
		r.checkEmail(p, current)
		if !p.plan.RoleIDs.Equal(p.state.RoleIDs) {
			return r.checkRoles(ctx, p, current, p.state.RoleIDs)
		}
	case destroying:
	}
	return nil
}

func selectorOf(config memberModel) (argument string, value types.String) {
	if config.UserID.IsNull() {
		return "email", config.Email
	}
	return "user_id", config.UserID
}

func (r member) checkAdoption(ctx context.Context, p *planning[memberModel]) error {
	argument, selector := selectorOf(p.config)
	if selector.IsUnknown() {
		if !p.plan.RoleIDs.IsNull() {
			p.report(policy.AdoptionOfUnknown(argument))
		}
		if p.action == replacing && p.state.onDestroy() == policy.RemoveMember {
			p.report(policy.DestroyedAndManaged(p.state.member(), policy.RemoveMember))
		}
		return nil
	}
	found, err := r.find(ctx, p.operation, p.config)
	if missing, ok := errors.AsType[*org.NotFoundError](err); ok {
		p.report(policy.WithReason(r.causeOfReplacement(p), policy.NotAMember(argument, missing.Name, p.action == creating && p.facts.has(left(missing.Name)))))
		return nil
	}
	if err != nil {
		return err
	}
	if p.action == creating {
		// The apply then acts on the person whom the plan showed.
		p.plan.ID, p.plan.UserID = types.StringValue(found.UserID), types.StringValue(found.UserID)
		r.noteUnplannedDestroy(p, found.UserID)
	}
	r.claim(p, found)
	r.checkEmail(p, found)
	return r.checkRoles(ctx, p, found, types.SetNull(types.StringType))
}

func (member) causeOfReplacement(p *planning[memberModel]) string {
	if p.action != replacing {
		return ""
	}
	return "So far this resource is for member " + policy.MemberLabel(p.state.member()) + ". If that is the right person, put that in the configuration."
}

// noteUnplannedDestroy covers -replace and taint, where no call has known of the destroy.
func (r member) noteUnplannedDestroy(p *planning[memberModel], id string) {
	var how policy.OnDestroy
	if p.predecessor != nil && p.predecessor.ID == id {
		how = policy.OnDestroy(p.predecessor.OnDestroy)
	} else if p.facts.mayBeTainted(r.kind().resourceType(), id) {
		how = p.facts.onDestroyOf(id)
	}
	if how == policy.RemoveMember {
		p.facts.add(destroyingMember(id, how))
	}
}

func (r member) claim(p *planning[memberModel], m api.Member) {
	argument, _ := selectorOf(p.config)
	p.claim(claimingMember(m.UserID), policy.ManagedTwice(argument, r.kind().resourceType(), "member "+policy.MemberLabel(m)))
	r.checkOverlap(p, m)
}

// claim refuses the second resource of a plan that is for one thing, and only warns
// where neither changes. A replacement claims in the first of its two calls.
func (p *planning[M]) claim(what fact, refusal []policy.Finding) {
	if p.predecessor != nil {
		return
	}
	changing := fact{"changing, " + what.what, what.id}
	if p.action != noAction {
		p.facts.add(changing)
	}
	// An old claim may be this resource's own. A second creation is then left to claimCreation.
	if p.facts.first(what) || p.facts.mayBeOld && p.action == creating {
		return
	}
	for i := range refusal {
		refusal[i].Blocks = p.facts.has(changing)
	}
	p.report(refusal)
}

// claimCreation refuses the second creation of an apply that is for one person, and reports whether this one can go on.
func (op *operation) claimCreation(k kind, argument, who string) bool {
	if !op.facts.first(fact{"created " + k.name, who}) {
		op.report(policy.ManagedTwice(argument, k.resourceType(), who))
	}
	return !op.diags.HasError()
}

// checkOverlap runs on both sides, since Terraform plans them in any order.
// A resource that is being created restores roles that another's destroy removes. An unchanged resource doesn't.
func (member) checkOverlap(p *planning[memberModel], m api.Member) {
	for how, other := range map[policy.OnDestroy]fact{policy.RemoveMember: claimingMember(m.UserID), policy.RemoveRoles: keepingMember(m.UserID)} {
		if p.facts.has(destroyingMember(m.UserID, how)) && p.facts.has(other) {
			p.report(policy.DestroyedAndManaged(m, how))
		}
	}
}

func (member) checkEmail(p *planning[memberModel], m api.Member) {
	if address := p.config.Email; isKnown(address) && m.Email != "" && !emailAddress.same(address, types.StringValue(m.Email)) {
		p.report(policy.OtherEmail(m, emailAddress.of(address)))
	}
}

// checkRoles checks a change of roles. owned holds those that the resource has managed, and is null where role_ids is new.
func (r member) checkRoles(ctx context.Context, p *planning[memberModel], m api.Member, owned types.Set) error {
	if p.plan.RoleIDs.IsNull() {
		return nil
	}
	held := idsOf(owned)
	if owned.IsNull() {
		roles, err := p.RolesOf(ctx, m, org.Expect[[]api.Role]{})
		if err != nil {
			return err
		}
		held = api.RoleIDs(roles)
	}
	wanted, complete := knownIDs(p.plan.RoleIDs)
	given, taken := org.Without(wanted, held), org.Without(held, wanted)
	if len(given) > 0 || (complete && len(taken) > 0) {
		if p.report(policy.MemberRolesLevel(m)); p.diags.HasError() {
			return nil
		}
	}
	if len(given) > 0 || !complete {
		p.needs(api.ScopeCreateMemberRoles)
		p.checkRolesCanBeGiven(ctx, given)
	}
	loss := r.checkLoss(ctx, p, policy.RoleIDs, policy.RoleLoss{Member: m, Taken: taken, Open: !complete})
	if owned.IsNull() {
		p.report(loss.Adoption())
	}
	return nil
}

// checkLoss returns the loss with the roles' names.
func (member) checkLoss(ctx context.Context, p *planning[memberModel], argument string, loss policy.RoleLoss) policy.RoleLoss {
	if len(loss.Taken) > 0 {
		p.needs(api.ScopeDeleteMemberRoles)
		loss.Known, _ = p.Roles(ctx)
		p.report(loss.OwnAccess(argument, p.signedInUser(ctx)))
	}
	return loss
}

func (r member) checkDestroy(ctx context.Context, p *planning[memberModel]) {
	m, how, owned := p.state.member(), p.state.onDestroy(), idsOf(p.state.RoleIDs)
	switch {
	case how == policy.RemoveMember:
		p.needs(api.ScopeDeleteMemberships)
		p.report(policy.OwnMembership(m, p.signedInUser(ctx)))
	case how == policy.RemoveRoles && len(owned) > 0:
		loss := r.checkLoss(ctx, p, "on_destroy", policy.RoleLoss{Member: m, Taken: owned})
		if p.private.Imported {
			p.report(loss.AfterImport())
		}
	default:
		return
	}
	r.checkDestroyLevel(ctx, p.operation, p.state)
	if p.action == replacing {
		p.report(policy.WithdrawnPermission("member "+policy.MemberLabel(m), how, p.plan.onDestroy()))
	}
	p.facts.add(destroyingMember(m.UserID, how))
	r.checkOverlap(p, m)
}

// checkDestroyLevel asks a tenant that has levels, since Terraform may plan a removed block from a state that it has
// yet to refresh. If the level can't be read, the tenant decides.
func (member) checkDestroyLevel(ctx context.Context, op *operation, state memberModel) {
	if state.AccessLevel.IsNull() && !op.ShowsNewerAPI() {
		return
	}
	current, _, _ := op.ListedMember(ctx, state.ID.ValueString(), op.private.WrittenAt)
	op.report(policy.MemberDestroyLevel(current, state.onDestroy()))
}

// signedInUser is empty where the token doesn't tell.
func (op *operation) signedInUser(ctx context.Context) string {
	token, _ := op.Token(ctx)
	return token.Subject
}
