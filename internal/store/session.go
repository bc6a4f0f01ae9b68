package store

import (
	"context"
	"crypto/rand"
	"time"

	"fairmile/internal/model"

	"github.com/jackc/pgx/v5"
)

const (
	// SessionLife is a working day.
	SessionLife = 12 * time.Hour
	linkLife    = 24 * time.Hour
)

// OpenSession signs a browser in under a token, and returns the secret for its cookie.
func (db *DB) OpenSession(ctx context.Context, token Token) (secret string, err error) {
	secret = rand.Text()
	err = db.service().to(model.ManageTokens).exec(ctx,
		`INSERT INTO sessions VALUES ($1, $2, now() + $3::interval)`, hashSecret(secret), token.ID, SessionLife)
	return secret, err
}

// SessionToken returns the live token of a live session.
func (db *DB) SessionToken(ctx context.Context, secret string) (Token, error) {
	return one(ctx, db.service(), pgx.RowToStructByName[Token],
		selectLive+` AND id = (SELECT token_id FROM sessions WHERE sha256 = $1 AND expires_at > now())`, hashSecret(secret))
}

// CloseSession signs a browser out.
func (db *DB) CloseSession(ctx context.Context, secret string) error {
	return db.service().to(model.ManageTokens).exec(ctx, `DELETE FROM sessions WHERE sha256 = $1`, hashSecret(secret))
}

// CreateLink returns the code of a link that signs a browser in once, under a name and a role.
// It replaces any unused link of that name.
func (s *Store) CreateLink(ctx context.Context, name string, role model.Role) (code string, err error) {
	code = rand.Text()
	return code, s.to(model.ManageTokens).exec(ctx, `
		WITH replaced AS (DELETE FROM sign_in_links WHERE name = $2)
		INSERT INTO sign_in_links VALUES ($1, $2, $3, $4, now() + $5::interval)`,
		hashSecret(code), name, string(role), s.who.Actor, linkLife)
}

// WithdrawLinks ends every link that hasn't been used, and counts them.
func (s *Store) WithdrawLinks(ctx context.Context) (int64, error) {
	return s.to(model.ManageTokens).execCount(ctx, `DELETE FROM sign_in_links WHERE expires_at > now()`)
}

// RedeemLink uses a link up. It returns a new token, which lasts one session and whose secret nobody has.
func (db *DB) RedeemLink(ctx context.Context, code string) (Token, error) {
	var made NewToken
	err := db.service().InTx(ctx, func(tx Tx) error {
		link, err := one(ctx, tx.to(model.ManageTokens), pgx.RowToStructByNameLax[Token],
			`DELETE FROM sign_in_links WHERE sha256 = $1 AND expires_at > now() RETURNING name, role, created_by`, hashSecret(code))
		if err != nil {
			return err
		}
		// The audit log credits the token to whoever made the link.
		made, err = storeOn(tx.Conn, model.Operator(link.CreatedBy)).CreateToken(ctx, link.Name, link.Role, SessionLife)
		return err
	})
	return made.Token, err
}

// ForgetExpired deletes the sessions, links and uploads that have run out.
func (s *Store) ForgetExpired(ctx context.Context) error {
	return s.to(model.Operate).exec(ctx, `
		WITH old_sessions AS (DELETE FROM sessions WHERE expires_at < now()), old_links AS (DELETE FROM sign_in_links WHERE expires_at < now())
		DELETE FROM uploads WHERE expires_at < now()`)
}
