namespace DecentralizedMarket.Protocols;

/// <summary>A custom message whose type is declared in another language, and so is known here only by name.</summary>
/// <param name="Name">The name under which it is declared.</param>
/// <param name="Fields">Its fields as a JSON object, which may hold NaN and Infinity.</param>
/// <param name="Size">The bytes of a C# message with the same fields.</param>
internal sealed record ForeignMessage(string Name, string Fields, int Size) : Message;
