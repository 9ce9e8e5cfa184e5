# Weft on Debian. The context is a folder with the package:
#   docker build -t weft -f packaging/container/Dockerfile packaging/target/dist
ARG BASE=debian:bookworm-slim
FROM $BASE

COPY weft_*.deb /tmp/packages/
# A base that has Java already needs no network. Java's own package wants the folder of manuals.
RUN mkdir -p /usr/share/man/man1 \
  && { dpkg --install /tmp/packages/weft_*_"$(dpkg --print-architecture)".deb \
    || { apt-get update && apt-get install -y --fix-broken --no-install-recommends --no-remove; }; } \
  && weft --version \
  && rm -rf /tmp/packages /var/lib/apt/lists/*

HEALTHCHECK --interval=1m --timeout=20s CMD ["weft", "show", "status"]
ENTRYPOINT ["weft"]
CMD ["run"]
