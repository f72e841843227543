using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Json.Serialization;
using System.Text.RegularExpressions;
using DecentralizedMarket.Protocols;

namespace DecentralizedMarket.Studies.Traces;

/// <summary>The public fields and properties of a custom message.</summary>
internal static partial class MessageJson
{
    // The bounds of an arm without samples are infinite, which JSON can only say as text.
    private static readonly JsonSerializerOptions Options = new(JsonSerializerDefaults.Web)
    {
        IncludeFields = true,
        NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals,
        Converters = { new JsonStringEnumConverter(JsonNamingPolicy.KebabCaseLower) },
    };

    public static JsonNode Of(Message message) => message is ForeignMessage foreign
        ? JsonNode.Parse(TextOrInfinite().Replace(
            foreign.Fields, found => found.Value.StartsWith('"') ? found.Value : $"\"{found.Value}\""))!
        : JsonSerializer.SerializeToNode(message, message.GetType(), Options)!;

    [GeneratedRegex(@"""(?:\\.|[^""\\])*""|-?Infinity|NaN")]
    private static partial Regex TextOrInfinite();
}
