FROM --platform=$BUILDPLATFORM golang:1.26-bookworm AS build
ARG TARGETARCH
WORKDIR /src
COPY go.mod go.sum ./
RUN go mod download
COPY . .
RUN CGO_ENABLED=0 GOARCH=$TARGETARCH go build -trimpath -o /out/ ./cmd/...

# Alpine brings root certificates for TLS, and wget for the health check.
FROM alpine:3.22
COPY --from=build /out/ /usr/local/bin/
USER 65534:65534
CMD ["worker"]
