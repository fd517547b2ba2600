using System.Text.Json;
using System.Text.Json.Serialization;
using Google.Protobuf;

namespace Waveplan.Hosting;

/// <summary>Puts messages on the bus in their proto3 JSON form, the same as over REST.</summary>
internal sealed class ProtoJsonConverter : JsonConverterFactory
{
    /// <summary>During an upgrade, a later release may send fields that this one does not know.</summary>
    private static readonly JsonParser Parser = new(JsonParser.Settings.Default.WithIgnoreUnknownFields(true));
    private static readonly JsonFormatter Formatter = new(JsonFormatter.Settings.Default.WithFormatDefaultValues(true));

    public override bool CanConvert(Type typeToConvert) => typeToConvert.IsClass && typeToConvert.IsAssignableTo(typeof(IMessage));

    public override JsonConverter? CreateConverter(Type typeToConvert, JsonSerializerOptions options) =>
        (JsonConverter?)Activator.CreateInstance(typeof(Converter<>).MakeGenericType(typeToConvert));

    private sealed class Converter<T> : JsonConverter<T> where T : IMessage, new()
    {
        public override T Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
            Parser.Parse<T>(JsonElement.ParseValue(ref reader).GetRawText());

        public override void Write(Utf8JsonWriter writer, T value, JsonSerializerOptions options) =>
            writer.WriteRawValue(Formatter.Format(value));
    }
}
