namespace EpiNotebooks.Tests;

public sealed class ChromiumFactAttribute : FactAttribute
{
    public ChromiumFactAttribute() => Skip = Chromium.Find() is null ? $"needs Chromium or Chrome, on the PATH or in {Chromium.Setting}" : null;
}

public sealed class JupyterFactAttribute : FactAttribute
{
    public JupyterFactAttribute() => Skip = Nbconvert is null ? "needs jupyter-nbconvert on the PATH" : null;

    public static string Nbconvert => (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator)
        .Select(folder => Path.Combine(folder, OperatingSystem.IsWindows() ? "jupyter-nbconvert.exe" : "jupyter-nbconvert")).FirstOrDefault(File.Exists);
}
