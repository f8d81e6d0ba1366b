using System.Text;

namespace EpiNotebooks.Tests;

/// <summary>Each shape of table that people bring. In the inputs and results, " / " ends a line.</summary>
public class LayoutTests
{
    [Theory]
    [InlineData("2021.03.01.10", "2021-03-01")]
    [InlineData("2021030100", "2021-03-01")]
    [InlineData("202103011530", "2021-03-01")]
    [InlineData("20210301T153000Z", "2021-03-01")]
    [InlineData("2021-03-01T23:30:00-05:00", "2021-03-01")]
    [InlineData("2021/03/01 00:00:00+00", "2021-03-01")]
    [InlineData("Mon Mar 01 10:00:00 +0000 2021", "2021-03-01")]
    [InlineData("Mon Mar 01 2021 00:00:00 GMT+0100 (CET)", "2021-03-01")]
    [InlineData("01MAR2021:00:00:00", "2021-03-01")]
    [InlineData("3/15/2021 1:05 PM", "2021-03-15")]
    [InlineData("1614556800", "2021-03-01")]
    [InlineData("1614556800000", "2021-03-01")]
    [InlineData("44256.5", "2021-03-01")]
    [InlineData("2021. 3. 1.", "2021-03-01")]
    [InlineData("令和3年3月1日", "2021-03-01")]
    [InlineData("2021년 3월 1일", "2021-03-01")]
    [InlineData("1 марта 2021 г.", "2021-03-01")]
    [InlineData("1 giugno 2021", "2021-06-01")]
    [InlineData("15-Jan-48", "1948-01-15")]
    [InlineData("March 2021", "2021-03-01")]
    [InlineData("03/2021", "2021-03-01")]
    [InlineData("2021M03", "2021-03-01")]
    [InlineData("202103", "2021-03-01")]
    [InlineData("Mar-99", "1999-03-01")]
    [InlineData("2021-Q2", "2021-04-01")]
    [InlineData("2021", "2021-01-01")]
    [InlineData("2009-04-19 - 2009-04-25", "2009-04-19")]
    [InlineData("2009-04-19/2009-04-25", "2009-04-19")]
    [InlineData("4/19/2009 to 4/25/2009", "2009-04-19")]
    [InlineData("19.04.-25.04.2009", "2009-04-19")]
    [InlineData("28.12.–03.01.2010", "2009-12-28")]
    [InlineData("19–25 April 2009", "2009-04-19")]
    [InlineData("Apr 19-25, 2009", "2009-04-19")]
    [InlineData("Dec 28 - Jan 3, 2010", "2009-12-28")]
    [InlineData("2021-W09 (1 to 7 March)", "2021-03-01")]
    public void A_date_is_read_in_any_spelling(string cell, string date) =>
        Assert.Equal($"date,n / {date},5", Csv(Read($"date,n / \"{cell}\",5")));

    [Theory]
    [InlineData("Month,n / Jan-20,5 / Feb-20,8", "", "date,n / 2020-01-01,5 / 2020-02-01,8", "2020")]
    [InlineData(
        "Year,Month,n / 2020,January,5 / 2020,February,8",
        "",
        "date,n / 2020-01-01,5 / 2020-02-01,8",
        "months"
    )]
    [InlineData("Jahr;Monat;Tag;n / 2020;März;2;5", "", "date,n / 2020-03-02,5", "")]
    [InlineData("Month,n / 2020.09,5 / 2020.1,8", "", "date,n / 2020-09-01,5 / 2020-10-01,8", "months")]
    [InlineData("Year,Quarter,n / 2020,Q4,5 / 2021,Q1,8", "", "date,n / 2020-10-01,5 / 2021-01-01,8", "quarters")]
    [InlineData("season,n / 2008/09,5 / 2009/10,9", "", "date,n / 2008-01-01,5 / 2009-01-01,9", "seasons")]
    [InlineData(
        "winter,n / 2008-09,5 / 2009-10,9 / 2012-2013,1",
        "",
        "date,n / 2008-01-01,5 / 2009-01-01,9 / 2012-01-01,1",
        "seasons"
    )]
    [InlineData(
        "season,week,n / 2018/19,52,5 / 2018/19,1,9",
        "iso",
        "date,n / 2018-12-24,5 / 2018-12-31,9",
        "second year"
    )]
    [InlineData("Time,n / 2017,25 / 2018,8", "date=Time", "date,n / 2017-01-01,25 / 2018-01-01,8", "years")]
    [InlineData("date,n / 1/15/48,5 / 1/22/48,6", "", "date,n / 1948-01-15,5 / 1948-01-22,6", "1948")]
    [InlineData(
        "date,n / 1/15/20,5 / 1/15/45,6 / 1/15/66,7",
        "",
        "date,n / 1920-01-15,5 / 1945-01-15,6 / 1966-01-15,7",
        "1920 to 1966"
    )]
    [InlineData("date,n / 12/31/99,5 / 1/1/00,6", "", "date,n / 1999-12-31,5 / 2000-01-01,6", "1999 to 2000")]
    [InlineData(
        "Week,1918,Fever / 2021-20,50,3 / 2021-21,80,4",
        "iso",
        "date,1918,Fever / 2021-05-17,50,3 / 2021-05-24,80,4",
        "ISO"
    )]
    [InlineData(
        "date,2019,2020 / 2021-03-01,1,2 / 2021-03-02,3,4",
        "",
        "date,2019,2020 / 2021-03-01,1,2 / 2021-03-02,3,4",
        ""
    )]
    [InlineData(
        "\"a\" \"b\" / \"2021-03-01\" 4 0 / \"2021-03-02\" 7 1",
        "",
        "date,a,b / 2021-03-01,4,0 / 2021-03-02,7,1",
        "one cell short"
    )]
    [InlineData(
        "\"a\" / \"2021-03-01\" 4 / \"2021-03-02\" 7",
        "",
        "date,a / 2021-03-01,4 / 2021-03-02,7",
        "one cell short"
    )]
    [InlineData(
        "date,cases,,deaths, / ,m,f,m,f / 2021-03-01,1,2,3,4",
        "",
        "date,cases m,cases f,deaths m,deaths f / 2021-03-01,1,2,3,4",
        ""
    )]
    [InlineData(
        "date,n / 2021-03-01,1 / no report, / 2021-03-03,2 / 2021-03-04,3",
        "",
        "date,n / 2021-03-01,1 / 2021-03-03,2 / 2021-03-04,3",
        "no report"
    )]
    [InlineData("date,share / 2021-03-01,12.5%", "", "date,share / 2021-03-01,12.5", "per cent")]
    [InlineData(
        "date,n / 2021-03-01,1 / date,n / 2021-03-02,2",
        "",
        "date,n / 2021-03-01,1 / 2021-03-02,2",
        "repeated"
    )]
    [InlineData(
        "date,n / 2021-03-01,1 / 2021-03-02,2 /  / date,deaths / 2021-03-03,7",
        "",
        "date,n / 2021-03-01,1 / 2021-03-02,2",
        "another table"
    )]
    [InlineData(
        "Flu / week,n / 51,1 / 52,2 / RSV / week,n / 1,7",
        "start date=week",
        "date,n / 2021-03-01,1 / 2021-03-08,2",
        "another table"
    )]
    // Periods across the columns.
    [InlineData("land,2017,2018 / A,1,2 / B,3,4", "", "date,A,B / 2017-01-01,1,3 / 2018-01-01,2,4", "years")]
    [InlineData("land,2017,2018,Total / A,1,2,3", "", "date,A / 2017-01-01,1 / 2018-01-01,2", "'Total'")]
    [InlineData(
        ",1週,2週 / 2020年,1,2 / 2021年,4,5",
        "iso",
        "date,value / 2019-12-30,1 / 2020-01-06,2 / 2021-01-04,4 / 2021-01-11,5",
        ""
    )]
    [InlineData(
        "Week,2020,2021 / 52,1,2 / 53,3,",
        "iso",
        "date,value / 2020-12-21,1 / 2020-12-28,3 / 2021-12-27,2",
        ""
    )]
    [InlineData(
        "Year,Jan,Feb / 2020,1,2 / 2021,3,4",
        "",
        "date,value / 2020-01-01,1 / 2020-02-01,2 / 2021-01-01,3 / 2021-02-01,4",
        ""
    )]
    [InlineData(
        "Month,2020,2021 / Jan,1,3 / Feb,2,4",
        "",
        "date,value / 2020-01-01,1 / 2020-02-01,2 / 2021-01-01,3 / 2021-02-01,4",
        ""
    )]
    [InlineData("Season,52,1 / 2018/19,5,9", "iso", "date,value / 2018-12-24,5 / 2018-12-31,9", "second year")]
    [InlineData(
        "land,year,W1,W2 / A,2021,1,2 / B,2021,3,4",
        "iso where=land=B",
        "date,value / 2021-01-04,3 / 2021-01-11,4",
        ""
    )]
    [InlineData(
        "Illness\tWeek / \t2021-KW01\t2021-KW02 / A\t4\t5 / B\t1\t2",
        "where=Illness=A",
        "date,A / 2021-01-04,4 / 2021-01-11,5",
        ""
    )]
    // Sums and counts.
    [InlineData(
        "land,2021-03-01,2021-03-02 / N,4, / S,1,2 / Total,5,2",
        "sum",
        "date,total / 2021-03-01,5 / 2021-03-02,2",
        "not added in"
    )]
    [InlineData(
        "date,land,n / 2021-03-01,N,4 / 2021-03-01,S,1 / 2021-03-01,Gesamt,7",
        "sum",
        "date,n / 2021-03-01,5",
        "total says 7"
    )]
    [InlineData(
        "date,land,n / 2021-03-01,N,4 / 2021-03-01,Total,5",
        "sum where=land=Total",
        "date,n / 2021-03-01,5",
        ""
    )]
    [InlineData(
        "date,land,age,n / 2021-03-01,N,All,4 / 2021-03-01,S,All,1 / 2021-03-01,All,All,5",
        "sum",
        "date,n / 2021-03-01,5",
        "not added"
    )]
    [InlineData(
        "date,land,n / 2021-03-01,N,4 / 2021-03-01,S,1 / 2021-03-01,Italy,5",
        "sum",
        "date,n / 2021-03-01,10",
        "'Italy' equals all"
    )]
    [InlineData(
        "id,age,onset / 1,20,2021-03-01 / 2,42,2021-03-01 / 3,45,2021-03-03 / 4,9,",
        "count",
        "date,count / 2021-03-01,2 / 2021-03-02,0 / 2021-03-03,1",
        "no date"
    )]
    [InlineData(
        "onset / 2021-03-02 / 2021-03-01 / 2021-03-02",
        "count",
        "date,count / 2021-03-01,1 / 2021-03-02,2",
        "3 rows"
    )]
    [InlineData(
        "name,onset,report / A,2021-03-01,2021-03-04 / B,, / C,2021-03-02,2021-03-05",
        "count date=report",
        "date,count / 2021-03-04,1 / 2021-03-05,1",
        "'B'"
    )]
    [InlineData(
        "sex,week / m,2021-W01 / f,2021-W03",
        "count",
        "date,count / 2021-01-04,1 / 2021-01-11,0 / 2021-01-18,1",
        ""
    )]
    // Rows that are dated from a start never shift.
    [InlineData("n / 3 / NA / 26", "start", "date,n / 2021-03-01,3 / 2021-03-02, / 2021-03-03,26", "")]
    [InlineData("n / NA / 3 / 26", "start", "date,n / 2021-03-01, / 2021-03-02,3 / 2021-03-03,26", "")]
    [InlineData("n / 3 /  / 26 /  / ", "start", "date,n / 2021-03-01,3 / 2021-03-02, / 2021-03-03,26", "blank row")]
    [InlineData(
        "n / 3 / not yet in / 26 / Source: us",
        "start",
        "date,n / 2021-03-01,3 / 2021-03-02, / 2021-03-03,26",
        "Source"
    )]
    [InlineData(
        "a,b / 3,1 / , / 26,2 / Total,29",
        "start",
        "date,a,b / 2021-03-01,3,1 / 2021-03-02,, / 2021-03-03,26,2",
        "Total"
    )]
    [InlineData("3 / - / 26", "start", "date,column 1 / 2021-03-01,3 / 2021-03-02, / 2021-03-03,26", "")]
    [InlineData(
        "day,n / 0,3 / 2,8 / 7,26",
        "start date=day",
        "date,n / 2021-03-01,3 / 2021-03-03,8 / 2021-03-08,26",
        "places"
    )]
    [InlineData("day,n / 1,3 / 3,8", "start", "date,day,n / 2021-03-01,1,3 / 2021-03-03,3,8", "places")]
    [InlineData(
        "day,n / 0,3 / 7,8 / 21,9",
        "start every date=day",
        "date,n / 2021-03-01,3 / 2021-03-08,8 / 2021-03-22,9",
        ""
    )]
    [InlineData(
        "week,n / 51,3 / 52,8 / 2,9",
        "start date=week",
        "date,n / 2021-03-01,3 / 2021-03-08,8 / 2021-03-22,9",
        "7 days"
    )]
    [InlineData(
        "when,n / 1-Mar,3 / 2-Mar,8 / 5-Mar,9",
        "start",
        "date,n / 2021-03-01,3 / 2021-03-02,8 / 2021-03-05,9",
        "no year"
    )]
    public void A_table_gives_its_series_and_a_note_on_what_was_done(
        string text,
        string options,
        string expected,
        string note
    )
    {
        var series = Read(text, options);
        Assert.Equal(expected, Csv(series));
        Mentions(string.Join('\n', series.Notes), note);
    }

    [Theory]
    [InlineData("when,n / Jan-20,1 / Jan-21,2", "", "Start = ")]
    [InlineData("date,n / 21.03.01,1 / 21.03.02,2 / 21.03.03,2", "", "DateOrder.Ymd")]
    [InlineData("day,n / 0,3 / 2,8", "date=day", "Start = ")]
    [InlineData("date,n / 2021.03.03.00,9 / 2021.03.02.00,7", "start", "Leave out ReadOptions.Start")]
    [InlineData("date,n / 2021x03x03,9 / 2021x03x02,7", "start", "backwards")]
    [InlineData("date,n / 2021-03-01,1,5 / 2021-03-02,2,5", "", "needs quotes")]
    [InlineData("date,n / 2021-03-01,1", "sum count", "Choose one")]
    public void What_cannot_be_known_is_refused(string text, string options, string cause) =>
        Rejected(() => Read(text, options), cause);

    [Fact]
    public void A_line_list_is_told_to_count_and_never_to_sum()
    {
        var error = Assert.Throws<InputException>(() => Read("id,age,onset / 1,20,2021-03-01 / 2,42,2021-03-01"));
        Mentions(error.Message, "Count = true");
        Assert.DoesNotContain("Sum", error.Message);
    }

    [Fact]
    public void Nothing_is_left_out_or_ignored_in_silence()
    {
        var options = new ReadOptions
        {
            Order = DateOrder.Dmy,
            Weeks = WeekKind.Iso,
            Sheet = "a",
            Every = 7,
        };
        var text =
            "A title\n,date,sent,place,n\n1,2021-03-01,2021-03-02,A,5\n# later\n2,2021-03-02,2021-03-03,A,6\nThe end";
        Mentions(
            string.Join('\n', SeriesReader.Read(Encoding.UTF8.GetBytes(text), "f", options).Notes),
            "A title",
            "column 1",
            "Date = \"sent\"",
            "'place'",
            "# later",
            "The end",
            "ReadOptions.Order",
            "ReadOptions.Weeks",
            "ReadOptions.Sheet",
            "ReadOptions.Every"
        );
        Assert.Empty(Read("date,n / 2021-03-01,5").Notes);
    }

    [Theory]
    [InlineData("cp949", "확진자")]
    [InlineData("euc-kr", "환자")]
    [InlineData("cp949", "서울특별시 누적")]
    [InlineData("Shift_JIS", "感染者数")]
    [InlineData("cp932", "インフルエンザ")]
    [InlineData("sjis", "患者")]
    [InlineData("euc-jp", "新規陽性者数")]
    [InlineData("big5", "確診")]
    [InlineData("cp1251", "Заболевшие")]
    [InlineData("koi8-r", "случаи заболевания")]
    [InlineData("windows-1250", "zakażenia")]
    [InlineData("cp1250", "počet případů")]
    [InlineData("latin2", "nakažení úmrtí")]
    [InlineData("latin1", "años")]
    [InlineData("ansi", "A – B")]
    public void An_encoding_is_guessed_and_named_or_taken_by_its_usual_name(string encoding, string heading)
    {
        var bytes = Required.Encoding(encoding).GetBytes($"date,{heading}\n2021-03-01,5\n");
        var guessed = SeriesReader.Read(bytes, "f", new());
        Assert.Equal([heading], guessed.Columns);
        var named = Assert.Single(guessed.Notes).Split("guessed to be ")[1].Split(". ")[0];
        Assert.All([named, encoding], name =>
            Assert.Equal([heading], SeriesReader.Read(bytes, "f", new() { Encoding = name }).Columns)
        );
    }

    [Theory]
    [InlineData("1 ")]
    [InlineData("1,")]
    [InlineData("x")]
    public void A_giant_line_is_refused(string piece) =>
        Rejected(
            () =>
                SeriesReader.Read(
                    Encoding.ASCII.GetBytes(new StringBuilder().Insert(0, piece, 5_000_000).ToString()),
                    "f",
                    new()
                ),
            "4 MB"
        );

    [Theory]
    [InlineData(",0-4,5-14 / 0-4,9,4 / 5-14,2.5,7", "0-4|5-14", "0-4|5-14")]
    [InlineData("age;young;old / young;9;4 / old;2,5;7", "young|old", "young|old")]
    [InlineData(",0,1 / 0,9,4 / 1,2.5,7", "0|1", "0|1")]
    [InlineData("9 4 / 2.5 7", "column 1|column 2", "")]
    [InlineData("A title / t,y / 9,4 / 2.5,7 / Source: us", "t|y", "")]
    public void A_plain_table_has_its_numbers_headings_and_labels(string text, string columns, string labels)
    {
        using var scratch = new Scratch();
        var table = NumberTable.Read(scratch.Write("f.csv", text.Replace(" / ", "\n")));
        Assert.Equal([9, 4, 2.5, 7], table.ToMatrix().ToRowMajorArray());
        Assert.Equal((columns, labels), (string.Join('|', table.Columns), string.Join('|', table.Labels)));
        Assert.Equal([4, 7], table[table.Columns[1]]);
    }

    [Theory]
    [InlineData("date,a,,date,b / 2021-03-01,1,,2021-03-08,5", "", "date,a / 2021-03-01,1", "dates of its own")]
    [InlineData("date,a,,day,b / 2021-03-01,1,,2021-03-08,5", "date=day", "date,b / 2021-03-08,5", "dates of its own")]
    [InlineData("date,a,date,b / 2021-03-01,1,2021-03-01,5", "", "date,a,b / 2021-03-01,1,5", "date (2)")]
    [InlineData("r,date,n / S,2021-03-01,3 / ,2021-03-02,4", "where=r=S", "date,n / 2021-03-01,3", "blank 'r'")]
    [InlineData("date,r,n / 2021-03-01,All Saints,1 / 2021-03-01,Bow,2", "sum", "date,n / 2021-03-01,3", "'r'")]
    [InlineData(
        "date,r,n / 2021-03-01,A,1 / 2021-03-01,B,2 / 2021-03-02,A,4",
        "sum",
        "date,n / 2021-03-01,3 / 2021-03-02,4",
        "2021-03-02 has 1"
    )]
    [InlineData("date,cases / 2021-03-01,10 / 2021-03-01,20", "count", "date,count / 2021-03-01,2", "Sum = true")]
    [InlineData(
        "id,date / 1,2021-03-01 / 2,2021-03-08 / 3,2021-03-22 / 4,2021-03-29",
        "count",
        "date,count / 2021-03-01,1 / 2021-03-08,1 / 2021-03-15,0 / 2021-03-22,1 / 2021-03-29,1",
        "whole weeks"
    )]
    [InlineData(
        "week_index,n / 1,5 / 2,6 / 3,7 / 5,8",
        "start",
        "date,week_index,n / 2021-03-01,1,5 / 2021-03-08,2,6 / 2021-03-15,3,7 / 2021-03-29,5,8",
        "places the rows"
    )]
    [InlineData(
        "k,n / 1,5 / 2,6 / 3,7 / 5,8",
        "start",
        "date,k,n / 2021-03-01,1,5 / 2021-03-02,2,6 / 2021-03-03,3,7 / 2021-03-04,5,8",
        "Date = \"k\""
    )]
    [InlineData(
        "date,n / 2021-01-31,1 / 2021-02-28,2 / 2021-03-31*,3",
        "",
        "date,n / 2021-01-31,1 / 2021-02-28,2 / 2021-03-31,3",
        "last of its month"
    )]
    [InlineData("date,n / 15/03/2564,1", "", "date,n / 2564-03-15,1", "Buddhist")]
    [InlineData("date,n / 43831,1", "", "date,n / 2020-01-01,1", "day numbers")]
    public void What_could_pass_for_a_right_number_has_a_note(string text, string flags, string expected, string note)
    {
        var series = Read(text, flags);
        Assert.Equal(expected, Csv(series));
        Mentions(string.Join('\n', series.Notes), note);
    }

    [Fact]
    public void Merged_labels_hold_for_every_row_but_a_merged_count_is_added_once()
    {
        var path = Repository.DataFile("merged-cells.xlsx");
        Assert.Equal("date,both,n / 2021-03-01,10,3 / 2021-03-02,20,7", Csv(Series.Read(path, new() { Sum = true })));
        Assert.Equal([3, 4], Series.Read(path, new() { Sheet = "regions", Where = [("region", "S")] }).Values);
        Assert.Equal(
            "date,n / 2020-11-01,1 / 2020-12-01,2 / 2021-01-01,3",
            Csv(Series.Read(path, new() { Sheet = "years" }))
        );
    }

    [Fact]
    public void Formulas_with_no_stored_result_have_a_note() =>
        Mentions(Series.Read(Repository.DataFile("uncomputed-formulas.xlsx")).Notes[0], "never calculated");

    [Fact]
    public async Task A_sweep_skips_numbered_runs_but_not_a_misspelled_column_of_fractions()
    {
        using var scratch = new Scratch();
        var numbered = (await Sweep("run,rate\n1,0\n")).Succeeded();
        Assert.Equal("X,status\n1,ok\n", numbered.Output);
        Mentions(numbered.Errors, "'run'");
        (await Sweep("X,rat\n1,1/5\n")).Failed(2, "'rat'");

        Task<Finished> Sweep(string table) =>
            Commands.Epi(
                "sweep",
                scratch.Model("param rate = 1; state X = 1; X' = rate"),
                "--params",
                scratch.Write("rows.csv", table),
                "--until",
                "1"
            );
    }

    private static string Csv(Series series) => series.ToCsv().TrimEnd('\n').Replace("\n", " / ");

    private static Series Read(string text, string flags = "")
    {
        var options = flags
            .Split(' ', StringSplitOptions.RemoveEmptyEntries)
            .Aggregate(new ReadOptions(), (all, flag) => flag.Split('=') switch
                {
                    ["iso"] => all with { Weeks = WeekKind.Iso },
                    ["sum"] => all with { Sum = true },
                    ["count"] => all with { Count = true },
                    ["start"] => all with { Start = new DateOnly(2021, 3, 1) },
                    ["every"] => all with { Every = 7 },
                    ["date", var column] => all with { Date = column },
                    ["where", var column, var value] => all with { Where = [(column, value)] },
                    _ => throw new ArgumentException(flag),
                });
        return SeriesReader.Read(Encoding.UTF8.GetBytes(text.Replace(" / ", "\n")), "f", options);
    }
}
