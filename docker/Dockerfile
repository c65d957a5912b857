# Build from the repository's root:  docker build -f docker/Dockerfile -t bondfire .
FROM mambaorg/micromamba:2.3.2

# The base image's own user is not root.
USER $MAMBA_USER
COPY --chown=$MAMBA_USER:$MAMBA_USER environment.yml /tmp/environment.yml
RUN micromamba install --yes --name base --file /tmp/environment.yml && micromamba clean --all --yes

COPY --chown=$MAMBA_USER:$MAMBA_USER . /tmp/source
RUN micromamba run --name base python -m pip install --no-cache-dir /tmp/source && rm -rf /tmp/source

# Caches go where any user id can write, so that --user may match the owner of the mounted folder.
ENV XDG_CACHE_HOME=/tmp/cache MPLCONFIGDIR=/tmp/cache/matplotlib
WORKDIR /data
VOLUME /data
ENTRYPOINT ["/usr/local/bin/_entrypoint.sh", "bondfire"]
CMD ["--help"]
