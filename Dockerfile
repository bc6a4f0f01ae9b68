# UNTESTED: this file has not been built with a Docker engine. configs/compose.yaml shows its use.

FROM golang:1.26 AS build
WORKDIR /src
COPY go.mod go.sum ./
RUN go mod download
COPY . .
RUN CGO_ENABLED=0 go build -trimpath -ldflags='-s -w' -o /out/fairmile . && scripts/notices.sh >/out/NOTICES

FROM debian:trixie-slim
# The database is in DATABASE_URL. The client programs are for backup and restore.
RUN apt-get update && apt-get install --yes --no-install-recommends ca-certificates postgresql-client \
	&& rm -rf /var/lib/apt/lists/* && useradd --system --create-home fairmile
COPY --from=build /out/fairmile /usr/bin/
COPY --from=build /out/NOTICES /usr/share/doc/fairmile/
USER fairmile
WORKDIR /home/fairmile
ENV FAIRMILE_LISTEN=:8080 FAIRMILE_SIGN_IN_LINK=false
EXPOSE 8080
ENTRYPOINT ["fairmile"]
CMD ["serve"]
