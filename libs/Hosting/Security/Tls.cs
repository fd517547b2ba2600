using System.Net.Security;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Server.Kestrel.Core;
using Waveplan.Core;

namespace Waveplan.Hosting;

/// <summary>TLS on a host's ports, and on its calls to other services and the broker.</summary>
internal static class Tls
{
    /// <summary>Listens on the host's address, with TLS if it has a certificate.</summary>
    /// <exception cref="InvalidInputException">The certificate or its key cannot be read.</exception>
    public static void Listen(this KestrelServerOptions kestrel, HostSettings settings, int port, HttpProtocols protocols) =>
        kestrel.Listen(settings.Address, port, listener =>
        {
            listener.Protocols = protocols;
            if (settings.TlsCertificate is { } file)
            {
                var (own, chain) = Read("--tls-certificate", () => (WithKey(file, settings.TlsKey), All(file)));
                listener.UseHttps(https => (https.ServerCertificate, https.ServerCertificateChain) = (own, chain));
            }
        });

    /// <exception cref="InvalidInputException">The authorities cannot be read.</exception>
    public static SslClientAuthenticationOptions TrustOf(HostSettings settings)
    {
        if (settings.TlsCa is not { } file)
        {
            return new SslClientAuthenticationOptions();
        }

        var policy = new X509ChainPolicy { TrustMode = X509ChainTrustMode.CustomRootTrust, RevocationMode = X509RevocationMode.NoCheck };
        policy.CustomTrustStore.AddRange(Read("--tls-ca", () => All(file)));
        return new SslClientAuthenticationOptions { CertificateChainPolicy = policy };
    }

    /// <summary>Whether the operator's own authorities sign a certificate, which came with this chain.</summary>
    public static bool Vouches(this SslClientAuthenticationOptions trust, X509Certificate? certificate, X509Chain? sent)
    {
        if (trust.CertificateChainPolicy is not { } policy || certificate is not X509Certificate2 own)
        {
            return false;
        }

        using var chain = new X509Chain { ChainPolicy = policy.Clone() };
        chain.ChainPolicy.ExtraStore.AddRange(sent?.ChainPolicy.ExtraStore ?? []);
        return chain.Build(own);
    }

    /// <summary>Windows serves only with a key that has been through PKCS #12.</summary>
    private static X509Certificate2 WithKey(string file, string? keyFile)
    {
        using var read = X509Certificate2.CreateFromPemFile(file, keyFile);
        return X509CertificateLoader.LoadPkcs12(read.Export(X509ContentType.Pkcs12), null);
    }

    private static X509Certificate2Collection All(string file)
    {
        var certificates = new X509Certificate2Collection();
        certificates.ImportFromPemFile(file);
        return certificates.Count > 0 ? certificates : throw new CryptographicException("it holds no certificate.");
    }

    private static T Read<T>(string option, Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception failure)
            when (failure is IOException or UnauthorizedAccessException or CryptographicException or ArgumentException)
        {
            throw new InvalidInputException(option, $"cannot read the PEM file: {failure.Message}");
        }
    }
}
