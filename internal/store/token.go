package store

import (
	"context"
	"crypto/rand"
	"crypto/sha256"
	"strings"
	"time"

	"github.com/jackc/pgx/v5"

	"fairmile/internal/plan"
)

// Token is a credential for the API. Only its hash is stored.
type Token struct {
	ID        int64      `json:"id"`
	Name      string     `json:"name"`
	CreatedBy string     `json:"created_by"`
	CreatedAt time.Time  `json:"created_at"`
	RevokedAt *time.Time `json:"revoked_at,omitempty"`
}

const (
	tokenColumns = `id, name, created_by, created_at, revoked_at`
	// tokenPrefix lets secret scanners recognise a leaked token.
	tokenPrefix = "fm_"
)

// hashSecret needs no salt or stretching, because secrets are 130 random bits.
func hashSecret(secret string) []byte {
	sum := sha256.Sum256([]byte(secret))
	return sum[:]
}

func checkTokenName(name string) error {
	if strings.TrimSpace(name) == "" {
		return plan.Errorf(plan.ErrInvalid, "a token needs a name, to say who did what")
	}
	return nil
}

// Actor names the token's holder on the record.
func (t Token) Actor() string { return "token:" + t.Name }

// CreateToken makes a token and returns its secret, which can't be had again.
func (s *Store) CreateToken(ctx context.Context, name, actor string) (token Token, secret string, err error) {
	if err := checkTokenName(name); err != nil {
		return Token{}, "", err
	}
	secret = tokenPrefix + rand.Text()
	err = s.InTx(ctx, func(tx Tx) (err error) {
		token, err = one(ctx, tx.Store, pgx.RowToStructByName[Token], `
			INSERT INTO tokens (name, sha256, created_by) VALUES ($1, $2, $3) RETURNING `+tokenColumns,
			name, hashSecret(secret), actor)
		if err != nil {
			return err
		}
		return tx.record(ctx, tokenCreated, token.ID)
	})
	return token, secret, err
}

// TokenFor returns the live token that has the given secret.
func (s *Store) TokenFor(ctx context.Context, secret string) (Token, error) {
	return one(ctx, s, pgx.RowToStructByName[Token],
		`SELECT `+tokenColumns+` FROM tokens WHERE sha256 = $1 AND revoked_at IS NULL`, hashSecret(secret))
}

// Tokens lists every token, oldest first.
func (s *Store) Tokens(ctx context.Context) ([]Token, error) {
	return all(ctx, s, pgx.RowToStructByName[Token], `SELECT `+tokenColumns+` FROM tokens ORDER BY id`)
}

// RevokeToken ends a token at once.
func (s *Store) RevokeToken(ctx context.Context, id int64, actor string) (Token, error) {
	_, err := s.changeOnce(ctx, tokenRevoked, id, `UPDATE tokens SET revoked_at = now(), revoked_by = $2 WHERE id = $1 AND revoked_at IS NULL`, actor)
	if err != nil {
		return Token{}, err
	}
	token, err := one(ctx, s, pgx.RowToStructByName[Token], `SELECT `+tokenColumns+` FROM tokens WHERE id = $1`, id)
	return token, explain(err, "there is no token %d", id)
}
