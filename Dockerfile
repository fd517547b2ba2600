# One image for every service. Its command chooses which, such as /app/Waveplan.Jobs; by default it runs them all in one process.
FROM mcr.microsoft.com/dotnet/sdk:10.0 AS build
WORKDIR /src
COPY . .
RUN --mount=type=cache,target=/root/.nuget/packages \
    dotnet publish cli --use-current-runtime --no-self-contained --output /app

FROM mcr.microsoft.com/dotnet/aspnet:10.0
RUN install -d -o 1654 -g 1654 /data
COPY --from=build /app /app
ENV PATH=/app:$PATH
WORKDIR /data
USER 1654
EXPOSE 8080 8081
CMD ["/app/waveplan", "serve", "--host", "0.0.0.0", "--data", "/data"]
