# This file has not been run: no Docker engine was at hand. See docs/install.md.
FROM --platform=linux/amd64 maven:3.9-eclipse-temurin-25 AS build
WORKDIR /source
COPY . .
RUN mvn -B -q -DskipTests package \
    && mkdir /opt/nearmiss \
    && tar -xzf gateway/target/nearmiss-*-linux-x64.tar.gz -C /opt/nearmiss --strip-components=1

FROM --platform=linux/amd64 debian:12-slim
# PNG plots need a font, and a GPU needs the OpenCL loader.
RUN apt-get update \
    && apt-get install -y --no-install-recommends fontconfig fonts-dejavu-core ocl-icd-libopencl1 \
    && rm -rf /var/lib/apt/lists/*
COPY --from=build /opt/nearmiss /opt/nearmiss
RUN ln -s /opt/nearmiss/bin/nearmiss /usr/local/bin/nearmiss \
    && useradd --create-home nearmiss \
    && install -d -o nearmiss /data
USER nearmiss
WORKDIR /data
# The first start writes the class-data archive, which then is part of the image.
RUN nearmiss --version
EXPOSE 8470
ENTRYPOINT ["nearmiss"]
CMD ["--help"]
