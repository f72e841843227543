using DecentralizedMarket.Hocon;
using DecentralizedMarket.Protocols;
using DecentralizedMarket.Simulation;

namespace DecentralizedMarket.Experiments.Scenarios;

/// <summary>Reads the options that a protocol or deviation declares.</summary>
internal static class OptionReader
{
    public static OptionValues Read(
        Section section, IReadOnlyList<Option> options, PartyNames names, IEnumerable<string> otherKeys)
    {
        section.AllowOnly(otherKeys.Concat(options.Select(option => option.Name)));
        OptionValues values = OptionValues.None;
        foreach (Option option in options)
        {
            if ((option.IsRequired ? section.Require(option.Name) : section.Find(option.Name)) is { } setting)
            {
                values = values.With(option.Name, Read(option, setting, names));
            }
            else if (option.Kind == OptionKind.Folder && section.Origin.Folder is not null)
            {
                values = values.With(option.Name, Path.GetFullPath(section.Origin.Locate(".")));
            }
        }

        return values;
    }

    private static object Read(Option option, Setting setting, PartyNames names) => option.Kind switch
    {
        OptionKind.Number => setting.AsNumber(option.Least, option.Most),
        OptionKind.Count => setting.AsInteger((long)option.Least, (long)option.Most),
        OptionKind.Word => setting.AsWord(option.Words),
        OptionKind.Text => setting.AsText(),
        OptionKind.Json => HoconJson.Write(setting.AsSection().Value),
        OptionKind.Arm => names.Number(Role.Arm, setting),
        OptionKind.Arms => names.Numbers(Role.Arm, setting),
        OptionKind.Players => names.Numbers(Role.Player, setting),
        OptionKind.Folder =>
            Path.IsPathRooted(setting.AsText()) ? setting.AsText() : Path.GetFullPath(setting.AsPath()),
        OptionKind.Texts when !option.Words.IsEmpty =>
            (setting.IsList ? setting.AsList() : [setting]).Select(word => word.AsWord(option.Words))
                .ToImmutableArray(),
        _ => (object)setting.AsList().Select(text => text.AsText()).ToImmutableArray(),
    };
}
