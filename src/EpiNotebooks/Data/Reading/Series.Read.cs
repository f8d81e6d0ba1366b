namespace EpiNotebooks;

public sealed partial class Series
{
    /// <summary>Reads a CSV, TSV or Excel file, as an agency or a spreadsheet saved it.</summary>
    /// <exception cref="InputException">
    /// It cannot be read, or could be read in two ways. The message names the option that settles it.
    /// </exception>
    public static Series Read(string path, ReadOptions? options = null) =>
        SeriesReader.Read(InputFile.ReadData(path), path, options ?? new());
}
