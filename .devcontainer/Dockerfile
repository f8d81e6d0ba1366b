FROM ubuntu:24.04
RUN apt-get update && apt-get install -y --no-install-recommends ca-certificates git dotnet-sdk-10.0 && rm -rf /var/lib/apt/lists/*
