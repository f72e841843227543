using System.Globalization;

namespace DecentralizedMarket.Hocon.Text;

internal static class Numbers
{
    /// <summary>The whole number that the text spells exactly, such as 12, 12.0 or 1e6, or else null.</summary>
    public static long? ParseWhole(string? text) =>
        long.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out long number) ? number : null;

    /// <summary>The number rounded to some significant digits.</summary>
    public static double WithDigits(double value, int digits) =>
        double.Parse(value.ToString($"G{digits}", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);
}
