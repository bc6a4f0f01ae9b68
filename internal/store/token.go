package store

import (
	"context"
	"crypto/rand"
	"crypto/sha256"
	"fmt"
	"time"

	"fairmile/internal/model"

	"github.com/jackc/pgx/v5"
)

// Token is a credential for the API and the pages. Only its hash is stored.
type Token struct {
	ID        int64      `json:"id"`
	Name      string     `json:"name"`
	Role      model.Role `json:"role" enum:"viewer,analyst,admin"`
	Status    string     `json:"status" enum:"live,expired,revoked"`
	CreatedBy string     `json:"created_by"`
	CreatedAt time.Time  `json:"created_at"`
	ExpiresAt *time.Time `json:"expires_at,omitempty" doc:"Absent if it never expires."`
	RevokedAt *time.Time `json:"revoked_at,omitempty"`
}

// NewToken is a token with its secret, which can't be had again.
type NewToken struct {
	Token
	Secret string `json:"token" doc:"Keep it: only its hash is stored."`
}

const (
	tokenStatus  = `CASE WHEN revoked_at IS NOT NULL THEN 'revoked' WHEN expires_at <= now() THEN 'expired' ELSE 'live' END`
	tokenColumns = `id, name, role, ` + tokenStatus + ` AS status, created_by, created_at, expires_at, revoked_at`
	selectLive   = `SELECT ` + tokenColumns + ` FROM tokens WHERE ` + tokenStatus + ` = 'live'`
	// tokenPrefix lets secret scanners recognise a leaked token.
	tokenPrefix = "fm_"
)

// hashSecret needs no salt or stretching, because secrets are 130 random bits.
func hashSecret(secret string) []byte {
	sum := sha256.Sum256([]byte(secret))
	return sum[:]
}

// Live reports whether the token still works.
func (t Token) Live() bool { return t.Status == "live" }

// Principal is the token's holder. A name may be used again, as when a token is renewed, so the audit log adds the id.
func (t Token) Principal() model.Principal {
	return model.Principal{Name: t.Name, Actor: fmt.Sprintf("token:%s#%d", t.Name, t.ID), Role: t.Role}
}

// CreateToken makes a token that lasts for life, or for ever if that is 0.
func (s *Store) CreateToken(ctx context.Context, name string, role model.Role, life time.Duration) (NewToken, error) {
	made := NewToken{Secret: tokenPrefix + rand.Text()}
	err := s.InTx(ctx, func(tx Tx) (err error) {
		made.Token, err = one(ctx, tx.to(model.ManageTokens), pgx.RowToStructByName[Token], `
			INSERT INTO tokens (name, role, sha256, created_by, expires_at) VALUES ($1, $2, $3, $4, now() + $5::interval) RETURNING `+tokenColumns,
			name, string(role), hashSecret(made.Secret), s.who.Actor, nullIfZero(life))
		if err != nil {
			return err
		}
		return tx.record(ctx, tokenCreated, made.ID)
	})
	return made, err
}

// TokenFor returns the live token that has the given secret.
func (db *DB) TokenFor(ctx context.Context, secret string) (Token, error) {
	return one(ctx, db.service(), pgx.RowToStructByName[Token], selectLive+` AND sha256 = $1`, hashSecret(secret))
}

// Tokens lists every token, oldest first.
func (s *Reader) Tokens(ctx context.Context) ([]Token, error) {
	return all(ctx, s.to(model.ManageTokens), pgx.RowToStructByName[Token], `SELECT `+tokenColumns+` FROM tokens ORDER BY id`)
}

// RevokeToken ends a token at once, and with it its sessions.
func (s *Store) RevokeToken(ctx context.Context, id int64) (Token, error) {
	_, err := s.changeAndRecord(ctx, tokenRevoked, id,
		`UPDATE tokens SET revoked_at = now(), revoked_by = $2 WHERE id = $1 AND revoked_at IS NULL`, s.who.Actor)
	if err != nil {
		return Token{}, err
	}
	token, err := one(ctx, s.to(model.ManageTokens), pgx.RowToStructByName[Token], `SELECT `+tokenColumns+` FROM tokens WHERE id = $1`, id)
	return token, ifNotFound(err, "there is no token %d", id)
}
