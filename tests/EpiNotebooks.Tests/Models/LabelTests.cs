namespace EpiNotebooks.Tests;

public sealed class LabelTests : IDisposable
{
    private const string Words = "young, adult, old";
    private const string Bands = "0-4, 5-9, 10+";

    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Theory]
    [InlineData("1..3", "age,N / 3,30 / 1,10 / 2,20")]
    [InlineData("1..3", "group,people / 03,30 / 01,10 / 02,20")]
    [InlineData("1..3", "3,30 / 1,10 / 2,20")]
    [InlineData("1..3", "3,1,2 / 30,10,20")]
    [InlineData("1..3", ",age,people / 1,3,30 / 2,1,10 / 3,2,20")]
    [InlineData("1..3", ",people / 0,10 / 1,20 / 2,30")]
    [InlineData("1..3", "k,N / 2,10 / 1,20 / 3,30")]
    [InlineData(Words, "country,age,people / UK,adult,20 / UK,old,30 / UK,young,10")]
    [InlineData(Words, "people,group / 20,Adult / 30,OLD / 10,young / 61,Total")]
    [InlineData(Words, "year,group,N / 2020,adult,20 / 2020,old,30 / 2020,young,10")]
    [InlineData(Words, "country,old,young,adult,total / UK,30,10,20,60")]
    [InlineData(Words, "name,old,young,adult / k,1,2,3 / N,30,10,20")]
    [InlineData(Words, "age,people,remark / old,30, / young,10, / adult,20,")]
    [InlineData(Words, "10 / 20 / 30")]
    [InlineData(Words, "10,20,30")]
    [InlineData(Words, "V1,V2,V3 / 10,20,30")]
    [InlineData(Words, "country,people / UK,10 / UK,20 / UK,30")]
    [InlineData(Bands, "age,people / 10 and over,30 / 00–04,10 / 5 to 9,20")]
    [InlineData("a0_4, a5_9, a10_14", "age,people / 0-4,10 / 10-14,30 / 5-9,20")]
    public void A_vector_goes_by_its_labels_wherever_they_stand(string index, string text) =>
        Assert.Equal([10, 20, 30], Set(index, "N", text));

    [Theory]
    [InlineData("a0_4, a5_9, a10_14", "age,0-4,10-14,5-9 / 0-4,11,13,12 / 10-14,31,33,32 / 5-9,21,23,22")]
    [InlineData(Bands, ",X10.,X0.4,X5.9 / 5-9,23,21,22 / 0-4,13,11,12 / 10+,33,31,32")]
    [InlineData("1..3", "age,3,1,2 / 2,23,21,22 / 1,13,11,12 / 3,33,31,32")]
    [InlineData("1..3", ",3,1,2 / 2,23,21,22 / 1,13,11,12 / 3,33,31,32")]
    [InlineData("1..3", "3,1,2 / 33,31,32 / 13,11,12 / 23,21,22")]
    [InlineData(Words, "old,young,adult / 33,31,32 / 13,11,12 / 23,21,22")]
    [InlineData(Words, "old,33,31,32 / young,13,11,12 / adult,23,21,22")]
    [InlineData(
        Words,
        "land,who,young,old,adult,Total / UK,old,31,33,32,96 / UK,young,11,13,12,36 / UK,adult,21,23,22,66"
    )]
    [InlineData(Words, "11,12,13 / 21,22,23 / 31,32,33")]
    [InlineData(Words, ",V1,V2,V3 / 1,11,12,13 / 2,21,22,23 / 3,31,32,33")]
    [InlineData("1..3", "i,j,c / 3,3,33 / 1,2,12 / 1,3,13 / 2,1,21 / 2,2,22 / 2,3,23 / 3,1,31 / 3,2,32 / 1,1,11")]
    public void So_does_a_matrix(string index, string text) =>
        Assert.Equal([11, 12, 13, 21, 22, 23, 31, 32, 33], Set(index, "C", text));

    [Fact]
    public void Labels_show_a_matrix_that_is_turned() =>
        Assert.Equal([11, 12, 21, 22, 31, 32], Set(Words, "M", "sex,old,young,adult / m,32,12,22 / f,31,11,21"));

    [Theory]
    [InlineData(Words, "N", "age,n / kids,1 / adults,2 / seniors,3", "the index has no 'kids'")]
    [InlineData(Words, "N", "age,n / young,1 / adult,2", "nothing is labelled 'old'")]
    [InlineData(Words, "N", "age,n / young,1 / adult,2 / old,3 / old,4", "more than one is labelled 'old'")]
    [InlineData(Words, "N", "from,N / 65,1 / 0,2 / 18,3", "'65'")]
    [InlineData(Words, "N", "a,b,c / 1,2,3", "'a'")]
    [InlineData("1..3", "N", "age,n / 0-4,1 / 10-14,2 / 5-9,3", "'0-4'")]
    [InlineData("1..3", "N", "age,N / 0,1 / 1,2 / 2,3", "nothing is labelled '3'")]
    [InlineData("1..3", "N", "a,b / 1,2 / 2,1 / 3,3", "more than one column")]
    [InlineData(Bands, "N", "age,n / 0-4,1 / 5-9,2 / <10,3", "'<10'")]
    [InlineData(Bands, "N", "age,n / 0-4,1 / 00+,7 / 5-9,2 / 10+,3", "'00+'")]
    [InlineData(Words, "C", ",a,b,c / young,1,2,3 / adult,1,2,3 / old,1,2,3", "'a'")]
    [InlineData(Words, "C", "age,young,adult,old / 65,1,2,3 / 0,1,2,3 / 18,1,2,3", "'65'")]
    [InlineData(Words, "C", "1,2 / 3,4", "3 by 3 values, but got 2 by 2")]
    public void Labels_that_do_not_fit_are_refused(string index, string name, string text, string cause) =>
        Rejected(() => Set(index, name, text), cause);

    [Fact]
    public void A_chosen_column_keeps_its_labels_and_an_array_has_none()
    {
        var column = Table("age,men,women / old,3,30 / young,1,10 / adult,2,20")["women"];
        Assert.Equal([10, 20, 30], Values(Ages(Words).With("N", column), "N"));
        Assert.Equal([30, 10, 20], Values(Ages(Words).With("N", column.ToArray()), "N"));
    }

    private static Model Ages(string index) =>
        M(
            $"index age = {index}; index sex = f, m;"
                + "param k[age] = 0, N[age] = 0, C[age, age] = 0, M[age, sex] = 0; state X = 0"
        );

    private static double[] Values(Model model, string name) =>
        [.. model.Parameters.Where(each => Names.Family(each.Key) == name).Select(each => each.Value)];

    private NumberTable Table(string text) => NumberTable.Read(_scratch.Write("f.csv", text.Replace(" / ", "\n")));

    private double[] Set(string index, string name, string text) => Values(Ages(index).With(name, Table(text)), name);
}
