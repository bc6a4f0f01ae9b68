package model

import (
	"errors"
	"slices"
)

// ErrForbidden means that the principal may not do what was asked.
var ErrForbidden = errors.New("forbidden")

// Role says what a principal may do. Each role may do all that the ones before it may.
type Role string

// The roles, from the least trusted.
const (
	Viewer  Role = "viewer"
	Analyst Role = "analyst"
	Admin   Role = "admin"
)

var roles = []Role{Viewer, Analyst, Admin}

// Exists reports whether r is one of the roles.
func (r Role) Exists() bool { return slices.Contains(roles, r) }

// Action is a kind of thing that a principal asks for. Every route and every SQL statement names one.
type Action string

// The actions.
const (
	// Read covers figures, inputs and the audit log.
	Read Action = "read"
	// TakeReports covers queueing a report.
	TakeReports Action = "take reports"
	// AskRoadServer covers storing a road server's answers, which a report or a what-if may need.
	AskRoadServer Action = "ask the road server"
	// Import covers routes, locations, customers, matrices and saved mappings.
	Import Action = "import"
	// Compute covers starting, solving and cancelling runs.
	Compute Action = "compute"
	// Verify covers checking the record.
	Verify Action = "verify"
	// AskWhatIf covers what-ifs, saved scenarios, rankings and grids.
	AskWhatIf Action = "ask what-ifs"
	// QueueTasks covers taking turns on the queue of tasks, and cancelling one's own. Each kind of task needs an action of its own too.
	QueueTasks Action = "queue tasks"
	// ManageTasks covers cancelling other people's tasks.
	ManageTasks Action = "manage tasks"
	// SetRates covers setting and withdrawing rate cards.
	SetRates Action = "set rates"
	// CloseWeeks covers closing and restating.
	CloseWeeks Action = "close weeks"
	// ManageTokens covers tokens, sign-in links and sessions.
	ManageTokens Action = "manage tokens"
	// Operate covers the service's own upkeep: the schedule, the queue and what has expired.
	Operate Action = "operate"
)

var leastRole = map[Action]Role{
	Read:          Viewer,
	TakeReports:   Viewer,
	AskRoadServer: Viewer,
	QueueTasks:    Viewer,
	Import:        Analyst,
	Compute:       Analyst,
	Verify:        Analyst,
	AskWhatIf:     Analyst,
	ManageTasks:   Admin,
	SetRates:      Admin,
	CloseWeeks:    Admin,
	ManageTokens:  Admin,
	Operate:       Admin,
}

// LeastRole is the least trusted role that may do the action. It is empty for an unknown action.
func (a Action) LeastRole() Role { return leastRole[a] }

// Principal is who asks. The zero Principal may do nothing.
type Principal struct {
	// Name is what messages and pages call them.
	Name string
	// Actor is what the audit log calls them, such as "token:erp#3".
	Actor string
	Role  Role
}

// Operator is a principal who may do everything: someone at the command line,
// who holds the database's own credentials, or the service acting by itself.
func Operator(actor string) Principal {
	return Principal{Name: actor, Actor: actor, Role: Admin}
}

// May returns nil if the principal may do an action, and otherwise an [ErrForbidden] that says why not.
// All access is decided here.
func (p Principal) May(action Action) error {
	needed := action.LeastRole()
	if needed.Exists() && slices.Index(roles, p.Role) >= slices.Index(roles, needed) {
		return nil
	}
	return Errorf(ErrForbidden, "this needs the %s role, and %q has the %s role", needed, p.Name, p.Role)
}

// MayCancelTaskOf is [Principal.May] for cancelling a task of some owner.
func (p Principal) MayCancelTaskOf(owner string) error {
	if owner == p.Name {
		return p.May(QueueTasks)
	}
	if p.May(ManageTasks) != nil {
		return Errorf(ErrForbidden, "this task belongs to %q, and only its owner or an admin may cancel it", owner)
	}
	return nil
}
