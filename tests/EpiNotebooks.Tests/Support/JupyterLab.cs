using System.Diagnostics;
using System.Net;
using System.Net.Sockets;
using PuppeteerSharp;

namespace EpiNotebooks.Tests;

public sealed class JupyterLabFactAttribute : FactAttribute
{
    public JupyterLabFactAttribute() =>
        Skip =
            JupyterLab.Program is null || !Chromium.IsInstalled
                ? "needs Chromium, and jupyter-lab on the PATH or in EPI_JUPYTERLAB"
                : null;
}

/// <summary>
/// A JupyterLab server on the loopback address, with our kernel spec and no other settings, open in Chromium.
/// </summary>
public sealed class JupyterLab : IAsyncDisposable
{
    private const string Panel = "jupyterapp.shell.currentWidget";
    private const int PatienceMilliseconds = 180_000;

    private readonly Scratch _settings = new();
    private readonly string _token = Guid.NewGuid().ToString("N");
    private readonly int _port = FreePort();
    private readonly Process _server;
    private readonly TaskCompletionSource _listening = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private Visitor _visitor;

    public JupyterLab(string folder, params (string Name, string Value)[] variables)
    {
        _settings.Write(
            "kernels/.net-csharp/kernel.json",
            File.ReadAllText(Repository.PathOf("jupyter/epinotebooks/kernel.json"))
        );
        var start = Commands
            .Start(
                Program,
                "--no-browser",
                "--allow-root",
                "--expose-app-in-browser",
                "--ip=127.0.0.1",
                $"--port={_port}",
                "--port-retries=0",
                $"--IdentityProvider.token={_token}",
                "--LabApp.news_url=None",
                "--LabApp.extension_manager=readonly",
                "--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate"
            )
            .In(folder);
        foreach (var name in new[] { "JUPYTER_CONFIG_DIR", "JUPYTER_DATA_DIR", "JUPYTER_RUNTIME_DIR" })
            start.Environment[name] = _settings.Folder;
        foreach (var (name, value) in variables)
            start.Environment[name] = value;
        _server = Process.Start(start);
        _server.ErrorDataReceived += (_, line) =>
        {
            if (line.Data is null)
                _listening.TrySetException(new InvalidOperationException("JupyterLab stopped."));
            else if (line.Data.Contains("is running at"))
                _listening.TrySetResult();
        };
        _server.BeginErrorReadLine();
        _server.BeginOutputReadLine();
    }

    public static string Program =>
        Environment.GetEnvironmentVariable("EPI_JUPYTERLAB") is { Length: > 0 } chosen
            ? chosen
            : Repository.OnPath("jupyter-lab");

    public IPage Page { get; private set; }

    /// <summary>Opens a notebook in a new page, which is tall enough to show every cell.</summary>
    public async Task Open(string notebook)
    {
        await _listening.Task.WaitAsync(TimeSpan.FromMilliseconds(PatienceMilliseconds));
        _visitor ??= await Visitor.Arrive();
        await (Page?.CloseAsync() ?? Task.CompletedTask);
        Page = await _visitor.NewPage();
        await Page.SetViewportAsync(new() { Width = 1200, Height = 3600 });
        await Page.GoToAsync(
            $"http://127.0.0.1:{_port}/lab/workspaces/{notebook}/tree/{notebook}.ipynb?token={_token}",
            PatienceMilliseconds
        );
        await Until($"window.jupyterapp && {Panel}?.context?.isReady && document.querySelector('.jp-CodeCell')");
    }

    public Task UntilIdle() => Until($"{Panel}.sessionContext.session?.kernel?.status == 'idle'");

    /// <summary>Runs the cells, counted from 0, without waiting for them.</summary>
    public Task Start(int first, int last) =>
        Page.EvaluateExpressionAsync(
            $"""
            {Panel}.content.deselectAll();
            {Panel}.content.activeCellIndex = {first};
            {Panel}.content.extendContiguousSelectionTo({last});
            window.ran = false;
            void jupyterapp.commands.execute('notebook:run-cell').finally(() => window.ran = true);
            """
        );

    public Task Finish() => Until("window.ran");

    public async Task Run(int first, int last)
    {
        await Start(first, last);
        await Finish();
    }

    public Task Command(string name) =>
        Page.EvaluateExpressionAsync($"jupyterapp.commands.execute('{name}').then(() => null)");

    public Task Save() => Page.EvaluateExpressionAsync($"{Panel}.context.save()");

    public Task<string> Output(int cell) => Page.EvaluateExpressionAsync<string>(OutputText(cell));

    public Task UntilShown(int cell, string text) => Until($"{OutputText(cell)}.includes('{text}')");

    public Task UntilThereAre(int count, string selector) =>
        Until($"document.querySelectorAll('{selector}').length == {count}");

    public Task Until(string condition) =>
        Page.WaitForExpressionAsync(condition, new() { Timeout = PatienceMilliseconds, PollingInterval = 200 });

    public async ValueTask DisposeAsync()
    {
        await (_visitor?.DisposeAsync() ?? ValueTask.CompletedTask);
        // Asked to, the server ends its kernels in good order.
        if (_listening.Task.IsCompletedSuccessfully && !_server.HasExited)
        {
            using var client = new HttpClient(new HttpClientHandler { UseProxy = false });
            await client.PostAsync($"http://127.0.0.1:{_port}/api/shutdown?token={_token}", null);
            _server.WaitForExit(TimeSpan.FromSeconds(20));
        }
        _server.Kill(entireProcessTree: true);
        _server.Dispose();
        _settings.Dispose();
    }

    private static string OutputText(int cell) => $"{Panel}.content.widgets[{cell}].outputArea.node.textContent";

    private static int FreePort()
    {
        using var listener = new TcpListener(IPAddress.Loopback, 0);
        listener.Start();
        return ((IPEndPoint)listener.LocalEndpoint).Port;
    }
}
