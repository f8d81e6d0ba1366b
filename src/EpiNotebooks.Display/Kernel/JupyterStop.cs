using System.Reflection;
using System.Runtime;
using System.Runtime.CompilerServices;
using Microsoft.DotNet.Interactive;
using Microsoft.DotNet.Interactive.Commands;

namespace EpiNotebooks;

/// <summary>
/// Makes Jupyter's Stop end the running cell, and keep the variables. Our kernel spec asks for a message in place of a
/// signal, which would end the kernel. The kernel only logs that message, so this listens to its log.
/// </summary>
internal static class JupyterStop
{
    private const string Logger = "Pocket.Logger, Microsoft.DotNet.Interactive.Jupyter";
    private static readonly TimeSpan TimeToStopByItself = TimeSpan.FromSeconds(1);

    private static Action? _stopRunningCell;

    public static void Connect(Microsoft.DotNet.Interactive.Kernel csharp)
    {
        if (Type.GetType(Logger)?.GetEvent("Posted") is not { EventHandlerType: { } handlerType } posted)
            return;
        var listener = typeof(JupyterStop)
            .GetMethod(nameof(Listen), BindingFlags.Static | BindingFlags.NonPublic)!
            .MakeGenericMethod(handlerType.GenericTypeArguments);
        posted.AddEventHandler(null, listener.CreateDelegate(handlerType));
        csharp.AddMiddleware(RunStoppably);
    }

    private static void Listen<TEntry>(TEntry entry)
    {
        var isStop =
            entry is ITuple and [_, object[] and [string message], _, _, _, _, "ControlChannelLoop", ..]
            && message.Contains("interrupt_request", StringComparison.Ordinal);
        if (isStop)
            _stopRunningCell?.Invoke();
    }

    /// <summary>
    /// Failing the cell cancels its token, which the library's long work obeys. Code that goes on regardless is then
    /// aborted. A cell that has awaited is on another thread, and is waited for: if it were abandoned, its end would
    /// put the variables back to what it saw.
    /// </summary>
    private static async Task RunStoppably(
        KernelCommand command,
        KernelInvocationContext cell,
        KernelPipelineContinuation next
    )
    {
        if (command is not SubmitCode || _stopRunningCell is not null)
        {
            await next(command, cell);
            return;
        }

        try
        {
            // On a thread of its own, so that a late interruption cannot reach one of the kernel's.
            await Task
                .Factory.StartNew(
                    () => RunUntilStopped(() => next(command, cell), cell),
                    CancellationToken.None,
                    TaskCreationOptions.LongRunning,
                    TaskScheduler.Default
                )
                .Unwrap();
        }
        catch (Exception error)
            when (error is OperationCanceledException or ThreadInterruptedException && cell.IsComplete)
        {
            // The cell has said already that it was stopped.
        }
        finally
        {
            _stopRunningCell = null;
        }
    }

    private static Task RunUntilStopped(Func<Task> run, KernelInvocationContext cell)
    {
        // Not disposed, since a Stop may come just as the cell ends.
        var abort = new CancellationTokenSource();
        var thread = Thread.CurrentThread;
        _stopRunningCell = () =>
            Task.Run(async () =>
            {
                cell.Fail(cell.Command, message: "Stopped. The variables of earlier cells are kept.");
                await Task.Delay(TimeToStopByItself);
                // An abort does not wake a thread that sleeps or waits.
                thread.Interrupt();
                abort.Cancel();
            });
        var work = Task.CompletedTask;
#pragma warning disable SYSLIB0046 // An abort can leave the cell's objects half changed. A restart would lose them all.
        ControlledExecution.Run(() => work = run(), abort.Token);
#pragma warning restore SYSLIB0046
        return work;
    }
}
