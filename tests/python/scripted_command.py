"""A tducb command that follows a test's script, so that a test of the host needs no clock.

A script is a function of a `Command`. It runs in the command's process, and sees only this module.
"""
import json
import os
import signal
import subprocess
import sys


class Subject:
    def __init__(self, command, fresh):
        self.process = subprocess.Popen(
            command, shell=True, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True,
            start_new_session=True, env={**os.environ, **({"TDUCB_FRESH": "1"} if fresh else {})})

    def send(self, *bids):
        print(json.dumps({"id": 7, "bids": bids}), file=self.process.stdin, flush=True)

    def ask(self, *bids):
        """The reply, or None if the subject ends without one."""
        try:
            self.send(*bids)
        except BrokenPipeError:
            return None
        return json.loads(self.process.stdout.readline() or "null")

    def pay(self, *bids):
        return self.ask(*bids)["payments"][0]

    def stop(self):
        self.process.stdin.close()
        return self.process.wait()

    def kill(self):
        os.killpg(self.process.pid, signal.SIGKILL)
        self.process.wait()


class Command:
    def __init__(self, arguments):
        self.arguments = arguments
        self.result = {"verdict": "inconclusive", "properties": [], "arguments": arguments}

    def option(self, name):
        for word, following in zip(self.arguments, self.arguments[1:] + [None]):
            if word.partition("=")[0] == name:
                return word.partition("=")[2] or following

    def start(self, fresh=False, option="--subject"):
        return Subject(self.option(option), fresh)

    def tell(self, line):
        print("tducb: " + line, file=sys.stderr, flush=True)

    def meet(self):
        """Returns once the test's side has called `meet` too, with what that side said."""
        with open(os.environ["MEETING"]) as meeting:
            return meeting.read()

    def await_interrupt(self):
        signal.sigwait([signal.SIGINT])


if __name__ == "__main__":
    signal.pthread_sigmask(signal.SIG_BLOCK, [signal.SIGINT])
    command, scope = Command(sys.argv[2:]), {"os": os, "signal": signal}
    with open(sys.argv[1]) as source:
        exec(source.read(), scope)
    command.result["seen"] = scope["script"](command)
    with open(command.option("--json"), "w") as file:
        json.dump(command.result, file)
    print("The report so far.\nVerdict: inconclusive.")
    sys.exit(3)
