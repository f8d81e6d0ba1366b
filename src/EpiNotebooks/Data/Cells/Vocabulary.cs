using System.Collections.Frozen;
using System.Text.RegularExpressions;

namespace EpiNotebooks;

/// <summary>
/// The words by which headings and labels say what they are, in the languages of the larger agencies.
/// </summary>
internal static partial class Vocabulary
{
    private const RegexOptions AnyCase = RegexOptions.IgnoreCase | RegexOptions.CultureInvariant;

    private const string MissingWords = "na n/a n.a. n.a nan null none nil missing nd n.d. k.a. x 无";
    private const string MissingSigns = "- -- – — . .. ... … : ? *";
    private const string SpreadsheetErrors = "#n/a #na #nv #div/0! #value! #ref!";

    private static readonly FrozenSet<string> MissingMarks = $"{MissingWords} {MissingSigns} {SpreadsheetErrors}"
        .Split(' ')
        .ToFrozenSet(StringComparer.OrdinalIgnoreCase);

    public static bool IsMissing(string cell) => MissingMarks.Contains(cell);

    /// <summary>Text that is neither a number nor a mark for a missing one.</summary>
    public static bool IsWord(string cell) =>
        cell != "" && !IsMissing(cell) && !NumberCell.Read(cell.TrimStart('<', ' ')).IsNumber;

    public static bool IsPartOfDate(string heading) =>
        Year.IsMatch(heading) || Month.IsMatch(heading) || Day.IsMatch(heading) || Week.IsMatch(heading);

    [GeneratedRegex(
        "^(mmwr|iso|epi)?[ _.-]?(year|yr|jahr|meldejahr|ann[ée]e|año|ano|anno|jaar|rok|год|年份?|年度|년도?|연도)$",
        AnyCase
    )]
    public static partial Regex Year { get; }

    [GeneratedRegex("season|saison|stagione|temporada|sezon|сезон|シーズン|절기", AnyCase)]
    public static partial Regex Season { get; }

    [GeneratedRegex("^(quarter|qtr|quartal|trimestre)$", AnyCase)]
    public static partial Regex Quarter { get; }

    [GeneratedRegex(
        "^(month|mon|monat|mois|mes|mês|mese|maand|miesiąc|měsíc|месяц|月份?|월)([ _.-]?(name|no|nr|num|number))?$",
        AnyCase
    )]
    public static partial Regex Month { get; }

    [GeneratedRegex(
        @"^(mmwr|iso|epi|kalender|melde)?[ _.-]?(weeks?|wk|woche|kw|semaine|semana|settimana|tydzień|týden|неделя"
            + @"|周次?|週|주차?)"
            + @"[ _.-]?(no|nr|num|number)?\.?$",
        AnyCase
    )]
    public static partial Regex Week { get; }

    [GeneratedRegex("^(days?|tag|jour|d[ií]a|giorno|dag|dzień|den|день|日|일)([ _.-]?(no|nr|num|number))?$", AnyCase)]
    public static partial Regex Day { get; }

    [GeneratedRegex(@"^(t|time|zeit|temps|period|time[ _]period)( ?[(\[].*[)\]])?$", AnyCase)]
    public static partial Regex Time { get; }

    /// <summary>A longer heading for a count of time, such as "days since onset" or "week_index".</summary>
    [GeneratedRegex(
        "^((days?|weeks?)[ _.-]?(index|idx|id|(since|after|from|of)[ _].*)"
            + "|(epidemic|outbreak|study)[ _.-]?(day|week))$",
        AnyCase
    )]
    public static partial Regex Elapsed { get; }

    [GeneratedRegex(
        @"week(?!ly|day|[ _]?(end|start|begin|of))|woche|semaine|semana|settimana|\bkw\b|недел|周|週|주차",
        AnyCase
    )]
    public static partial Regex AnyWeek { get; }

    [GeneratedRegex("month(?!ly|s)|monat|^mois$|^m[eê]se?$|месяц|年月$|月份|^ym$|yyyymm$", AnyCase)]
    public static partial Regex AnyMonth { get; }

    [GeneratedRegex(
        "(?<![a-z])(date|datum|fecha)|date$|datum$|^day$|^data$|^week[ _]?(end|start|begin|of)|time[ _]?stamp"
            + "|^(created|posted)([ _]at)?$"
            + "|дата|日期|日付|年月日|날짜|일자|기준일",
        AnyCase
    )]
    public static partial Regex AnyDate { get; }

    [GeneratedRegex("^(week|period)[ _]?end|^w/e", AnyCase)]
    public static partial Regex EndOfPeriod { get; }

    [GeneratedRegex("(?<![a-z])(iso(?![a-vx-z])|kw(?![a-z]))|woche", AnyCase)]
    public static partial Regex Iso { get; }

    [GeneratedRegex("mmwr|ilinet", AnyCase)]
    public static partial Regex Mmwr { get; }

    [GeneratedRegex(
        @"^((grand |sub-?)?totals?( .*)?|.* total|all|all (?!saints|souls|hallows).*|both( sexes)?|overall|sum"
            + @"|summe|gesamt|insgesamt|alle|totale|totaal|ensemble"
            + "|tous|todos|razem|ogółem|celkem|всего|итого|合计|总计|合計|総計|総数|計|全国|합계|총계|전체|계)[:*]?$",
        AnyCase
    )]
    public static partial Regex Total { get; }

    [GeneratedRegex(
        @"^((case|patient|record|subject|person|tweet)[ _.-]?(id|no|nr|number|#)?|id|uid|no|nr|#|name|编号|番号|연번)\.?$",
        AnyCase
    )]
    public static partial Regex Identifier { get; }

    [GeneratedRegex(@"^(age|alter|edad|età|âge|年龄|年齢|나이|возраст)([ _(]+(in )?(years?|yrs?)\)?)?$", AnyCase)]
    public static partial Regex Age { get; }

    [GeneratedRegex("cases|count(?![ryi])|deaths|^n$|^value$|anzahl|fälle|casos|casi|确诊|확진자|感染者", AnyCase)]
    public static partial Regex Count { get; }
}
