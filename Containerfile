# The server, with no settings file: see "A container" in docs/install.md.
FROM debian:bookworm AS build
WORKDIR /source
COPY . .
RUN scripts/prepare build && make install DESTDIR=/staged

FROM debian:bookworm-slim
RUN apt-get update \
    && apt-get install -y --no-install-recommends libcairo2 libsqlite3-0 ghostscript \
        fonts-liberation2 fonts-noto-core fonts-wqy-microhei xfonts-base xfonts-efont-unicode \
    && rm -rf /var/lib/apt/lists/* \
    && useradd --system --groups lp,dialout pinfeed \
    && install -d -o pinfeed -g pinfeed /var/lib/pinfeed /var/lib/pinfeed/forms
COPY --from=build /staged/usr/local/bin/pinfeed /usr/local/bin/
COPY --from=build /staged/usr/local/share/licenses /usr/local/share/licenses
USER pinfeed
ENV PINFEED_FORMS=/var/lib/pinfeed/forms
VOLUME /var/lib/pinfeed
EXPOSE 8631
CMD ["pinfeed", "serve", "--listen", "0.0.0.0:8631", "--state", "/var/lib/pinfeed"]
