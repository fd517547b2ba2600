using MongoDB.Bson;
using MongoDB.Driver;
using MongoDB.Driver.GridFS;

namespace Waveplan.Hosting;

/// <summary>
/// The bodies of documents. A document holds at most 16 MB, so a large body goes to a GridFS file first, and the document then names the
/// file.
/// </summary>
internal sealed class MongoBodies(IMongoDatabase database)
{
    private const int MostInline = 4 << 20;

    private readonly GridFSBucket files = new(database, new GridFSBucketOptions { BucketName = "bodies", ChunkSizeBytes = 1 << 20 });

    /// <summary>Gives a document its body and the format's version.</summary>
    public async Task<BsonDocument> AttachAsync(BsonDocument document, byte[] body, CancellationToken cancellation) =>
        document.Add("format", StoredFormat.Version).Add("body", body.Length <= MostInline
            ? (BsonValue)new BsonBinaryData(body)
            : await files.UploadFromBytesAsync("body", body, cancellationToken: cancellation));

    /// <summary>The body, or null if its file has gone because the document was replaced or deleted after it was read.</summary>
    public async Task<byte[]?> ReadAsync(BsonDocument document, CancellationToken cancellation)
    {
        StoredFormat.Check(document["format"].AsInt32, $"{document["_id"]}");
        try
        {
            return document["body"] is BsonObjectId file
                ? await files.DownloadAsBytesAsync(file.Value, cancellationToken: cancellation)
                : document["body"].AsByteArray;
        }
        catch (GridFSException)
        {
            return null;
        }
    }

    /// <summary>Deletes the file of a document that is no longer stored, if it has one.</summary>
    public async Task DiscardAsync(BsonDocument? document, CancellationToken cancellation)
    {
        if (document?["body"] is BsonObjectId file)
        {
            await files.DeleteAsync(file.Value, cancellation);
        }
    }
}
