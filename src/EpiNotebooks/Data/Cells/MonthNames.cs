namespace EpiNotebooks;

/// <summary>Months in English, German, French, Spanish, Portuguese, Italian, Dutch, Polish and Russian.</summary>
internal static class MonthNames
{
    private const int ShortestAbbreviation = 3;

    private static readonly string[] Spellings =
    [
        "january januar jänner janvier enero janeiro gennaio januari styczeń stycznia январь января",
        "february februar février fevrier febrero fevereiro febbraio februari luty lutego февраль февраля",
        "march märz maerz mrz mars marzo março maart mrt marzec marca март марта",
        "april avril abril aprile kwiecień kwietnia апрель апреля",
        "may mai mayo maio maggio mei maj maja май мая",
        "june juni juin junio junho giugno czerwiec czerwca июнь июня",
        "july juli juillet julio julho luglio lipiec lipca июль июля",
        "august août aout agosto augustus sierpień sierpnia август августа",
        "september septembre septiembre setiembre setembro settembre wrzesień września сентябрь сентября",
        "october oktober octobre octubre outubro ottobre październik października октябрь октября",
        "november novembre noviembre novembro listopad listopada ноябрь ноября",
        "december dezember décembre decembre diciembre dezembro dicembre grudzień grudnia декабрь декабря",
    ];

    private static readonly Dictionary<string, int> Numbered = WithAbbreviations();

    /// <summary>From 1 to 12, for a name or the start of one; otherwise null.</summary>
    public static int? Number(string word) => Numbered.TryGetValue(word.TrimEnd('.'), out var month) ? month : null;

    private static Dictionary<string, int> WithAbbreviations()
    {
        var months = new Dictionary<string, int>(StringComparer.OrdinalIgnoreCase);
        foreach (var (index, names) in Spellings.Index())
        {
            foreach (var name in names.Split(' '))
            {
                for (var length = ShortestAbbreviation; length <= name.Length; length++)
                    months.TryAdd(name[..length], index + 1);
            }
        }
        return months;
    }
}
