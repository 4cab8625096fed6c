"""A stand-in for PI Web API and for IP.21's REST interface, on loopback, with the traps that each is known to have.

PI's paths, parameters and reply members are those of its public specification. IP.21's are those that other people's
clients use. It shares no code with ShadowPair.

Arguments: a folder for its files, then any of `tls` and `kerberos`. It prints its port, then answers each line of JSON on
standard input with one line, and ends with that input.
"""

import base64
import csv
import fnmatch
import http.server
import json
import os
import random
import re
import ssl
import subprocess
import sys
import threading
import time
import urllib.parse
import xml.etree.ElementTree as xml
from datetime import datetime, timedelta, timezone

EPOCH = datetime(1970, 1, 1, tzinfo=timezone.utc)
REALM = "PLANT.TEST"

settings = {
    "servers": ["PLANT1"],
    "ceiling": 150_000,  # PI refuses a larger maxCount.
    "cap": 100_000,  # A longer page is cut in silence, whatever was asked for.
    "login": None,  # This is "user:password" for Basic, or "kerberos".
    "now": None,  # Later samples have not reached the server yet.
    "attributes": {},  # Each tag may have its own step, compdev, excdev and compressing.
    "faults": [],  # Each has a `kind`, and perhaps the `tag`, the time `from` and the number of `times` that it strikes.
    "empty_bodies": False,  # IP.21 answers with nothing at all for a period without samples.
}
tags = {}
log = []
lock = threading.Lock()
hanging = threading.Event()
released = threading.Event()
load = {"now": 0, "most": 0}


def milliseconds(text):
    return (datetime.fromisoformat(text.replace("Z", "+00:00")) - EPOCH) // timedelta(milliseconds=1)


def pi_time(stamp):
    whole = (EPOCH + timedelta(milliseconds=stamp)).strftime("%Y-%m-%dT%H:%M:%S")
    return whole + (f".{stamp % 1000:03}0000Z" if stamp % 1000 else "Z")


def number_or_word(text):
    try:
        return float(text)
    except ValueError:
        return text


def read_samples(path):
    """The file has tag, time and value, and perhaps a mark: bad, suspect, edited or system."""
    tags.clear()
    with open(path, encoding="utf-8", newline="") as file:
        for name, stamp, value, *mark in list(csv.reader(file))[1:]:
            tags.setdefault(name, []).append((milliseconds(stamp), number_or_word(value), "".join(mark)))
    for samples in tags.values():
        samples.sort(key=lambda sample: sample[0])


def samples_of(name):
    return [sample for sample in tags[name] if settings["now"] is None or sample[0] <= settings["now"]]


def matching(pattern):
    return sorted(name for name in tags if fnmatch.fnmatchcase(name.lower(), pattern.lower().replace("[", "[[]")))


def web_id(name):
    return "F1DP" + base64.urlsafe_b64encode(name.encode()).decode().rstrip("=")


def pi_point(name):
    digital = any(isinstance(value, str) and mark != "system" for _, value, mark in tags[name])
    return {"WebId": web_id(name), "Name": name, "Path": f"\\\\PLANT1\\{name}", "Descriptor": "About " + name,
            "PointClass": "classic", "PointType": "Digital" if digital else "Float32", "EngineeringUnits": "t/h",
            "Step": settings["attributes"].get(name, {}).get("step", True), "Future": False, "Links": {}}


def pi_value(stamp, value, mark):
    if isinstance(value, str):
        value = {"Name": value, "Value": 246 if mark == "system" else 1, "IsSystem": mark == "system"}
    return {"Timestamp": pi_time(stamp), "Value": value, "UnitsAbbreviation": "", "Good": mark not in ("bad", "system"),
            "Questionable": mark == "suspect", "Substituted": mark == "edited", "Annotated": False}


class Answer(Exception):
    def __init__(self, status, body, headers=None, missing_bytes=0):
        self.status, self.headers, self.missing_bytes = status, headers or {}, missing_bytes
        self.body = body if isinstance(body, str) else json.dumps(body)


def pi_parameters(query, *known):
    given = urllib.parse.parse_qs(query)
    if set(given) - set(known):
        raise Answer(400, {"Errors": [f"Unknown parameters: {set(given) - set(known)}"]})
    given["maxCount"] = int(given.get("maxCount", [1000])[0])
    if given["maxCount"] > settings["ceiling"]:
        raise Answer(400, {"Errors": [f"maxCount is greater than the maximum allowed ({settings['ceiling']})."]})
    return given


def take_fault(tag, start):
    with lock:
        for fault in settings["faults"]:
            if fault.get("tag", tag) == tag and start >= fault.get("from", start) and fault.get("times", 1) != 0:
                fault["times"] = fault.get("times", 1) - 1
                return fault["kind"]
    return None


def with_common_fault(fault, body):
    if fault == "hang":
        hanging.set()
        released.wait()
    return {"429": Answer(429, "", {"Retry-After": "0"}), "wait a second": Answer(429, "", {"Retry-After": "1"}),
            "wait a day": Answer(429, "", {"Retry-After": "86400"}), "503": Answer(503, "<html>Busy</html>"),
            "500": Answer(500, {"Errors": ["The archive is offline."]}), "403": Answer(403, ""),
            "broken stream": Answer(200, body[:len(body) // 2], missing_bytes=len(body) - len(body) // 2),
            "bad JSON": Answer(200, body[:len(body) // 2]), "login page": Answer(200, "<html>Sign in</html>"),
            "other JSON": Answer(200, {"ok": True}), "empty": Answer(200, ""),
            "XML error": Answer(200, "XML Error: line 1")}.get(fault, Answer(200, body))


def pi_recorded(name, query):
    given = pi_parameters(query, "startTime", "endTime", "boundaryType", "maxCount")
    if not (given["startTime"][0].endswith("Z") and given["endTime"][0].endswith("Z")):
        raise Answer(400, {"Errors": ["A time without Z would be read in the server's zone."]})
    start, end = milliseconds(given["startTime"][0]), milliseconds(given["endTime"][0])
    samples = samples_of(name)
    chosen = [sample for sample in samples if start <= sample[0] <= end]
    if given.get("boundaryType") == ["Outside"]:
        chosen = [one for one in samples if one[0] < start][-1:] + chosen + [one for one in samples if one[0] > end][:1]
    reply = {"Links": {}, "Items": [pi_value(*sample) for sample in chosen[:min(given["maxCount"], settings["cap"])]]}
    fault = take_fault(name, start)
    if fault == "error inside":
        reply["Items"] = reply["Items"][:2]
        reply["WebException"] = {"StatusCode": 500, "Errors": ["The archive timed out."]}
    elif fault == "error on a value":
        reply["Items"][1:2] = [{"Timestamp": pi_time(0), "Value": None, "Good": False,
                                "Errors": [{"FieldName": "Value", "Message": ["The archive timed out."]}]}]
    elif fault == "backwards":
        reply["Items"].reverse()
    return with_common_fault(fault, json.dumps(reply))


def pi_lookup(path):
    server, _, name = path[2:].partition("\\")
    found = [own for own in tags if own.lower() == name.lower() and server in settings["servers"]]
    item = {"Identifier": path, "IdentifierType": "Path"}
    if any(fault["kind"] == "lookup denied" and fault["tag"] == name for fault in settings["faults"]):
        return item | {"Exception": {"Errors": ["No read access."]}}
    return item | ({"Object": pi_point(found[0])} if found else {"Exception": {"Errors": ["PI Point not found."]}})


def pi_answer(parts, query):
    named = {web_id(name): name for name in tags}
    match parts:
        case ["dataservers"]:
            return Answer(200, {"Items": [{"WebId": web_id(name), "Name": name} for name in settings["servers"]]})
        case ["dataservers", _, "points"]:
            given = pi_parameters(query, "nameFilter", "startIndex", "maxCount")
            names = matching(given["nameFilter"][0])[int(given.get("startIndex", [0])[0]):]
            return Answer(200, {"Items": [pi_point(name) for name in names[:min(given["maxCount"], settings["cap"])]]})
        case ["points", "multiple"]:
            items = [pi_lookup(path) for path in urllib.parse.parse_qs(query)["path"]]
            return Answer(200 if all("Object" in item for item in items) else 207, {"Items": items})
        case ["points", point, "attributes"]:
            own = {"compdev": 0, "excdev": 0, "compressing": 1} | settings["attributes"].get(named[point], {})
            asked = urllib.parse.parse_qs(query)["name"]
            return Answer(200, {"Items": [{"Name": name, "Value": own[name]} for name in asked]})
        case ["streams", point, "recorded"]:
            return pi_recorded(named[point], query)
    return Answer(404, "<html>Not found</html>")


def ip21_history(query):
    asked = {part.tag: part.text for part in xml.fromstring(urllib.parse.unquote(query)).find("Tag")}
    if asked["D"] not in settings["servers"] or asked["N"] not in tags or (asked["RT"], asked["F"]) != ("0", "VAL"):
        return Answer(200, {"data": [{"samples": [{"er": 1, "es": "The tag is invalid."}]}]})
    levels = {"": 0, "suspect": 1, "bad": 2, "system": 2, "edited": 4}
    samples = [{"t": stamp, "v": value, "l": levels[mark], "s": 8, "V": 1} for stamp, value, mark in samples_of(asked["N"])
               if int(asked["St"]) <= stamp <= int(asked["Et"])][:min(int(asked["X"]), settings["cap"])]
    fault = take_fault(asked["N"], int(asked["St"]))
    if fault == "error inside":
        samples = samples[:2] + [{"er": 5, "es": "The archive timed out."}]
    body = json.dumps({"data": [{"samples": samples}]}, separators=(",", ":")).replace('"v":NaN', '"v":-nan')
    return with_common_fault(fault, "" if settings["empty_bodies"] and not samples else body)


def ip21_answer(parts, query):
    match parts:
        case ["DataSources"]:
            return Answer(200, {"data": [{"n": name} for name in settings["servers"]]})
        case ["Browse"]:
            given = urllib.parse.parse_qs(query)
            names = [] if "%2A" in query.upper() else matching(given["tag"][0])[:int(given["max"][0])]
            return Answer(200, {"data": {"tags": [{"t": name} for name in names]} if names else {}})
        case ["History"]:
            return ip21_history(query)
    return Answer(404, "<html>Not found</html>")


class Handler(http.server.BaseHTTPRequestHandler):
    protocol_version = "HTTP/1.1"
    disable_nagle_algorithm = True

    def log_message(self, *_):
        pass

    def parse_request(self):
        parsed = super().parse_request()
        self.entry = {"method": self.command, "path": self.path, "at": time.monotonic(),
                      "authorization": self.headers.get("Authorization", "").partition(" ")[0]}
        log.append(self.entry)
        return parsed

    def check_login(self):
        """Returns the headers that complete the login."""
        scheme, _, token = self.headers.get("Authorization", "").partition(" ")
        if settings["login"] == "kerberos":
            if scheme != "Negotiate":
                raise Answer(401, "", {"WWW-Authenticate": "Negotiate"})
            import gssapi
            context = gssapi.SecurityContext(usage="accept")
            answer = context.step(base64.b64decode(token))
            self.entry["user"] = str(context.initiator_name)
            return {"WWW-Authenticate": "Negotiate " + base64.b64encode(answer).decode()}
        if settings["login"] and (scheme != "Basic" or base64.b64decode(token).decode() != settings["login"]):
            raise Answer(401, "", {"WWW-Authenticate": 'Basic realm="plant"'})
        return {}

    def route(self):
        path, _, query = self.path.partition("?")
        if len(query) > 2048:
            return Answer(414, "<html>Too long</html>")
        match path.split("/")[1:]:
            case ["piwebapi", *parts]:
                return pi_answer(parts, query)
            case ["ProcessData", "AtProcessDataREST.dll", *parts]:
                return ip21_answer(parts, query)
            case ["moved", port, *_] if re.fullmatch(r"\d+", port):
                return Answer(302, "", {"Location": f"http://127.0.0.1:{port}/piwebapi/dataservers"})
        return Answer(404, "<html>Not found</html>")

    def do_GET(self):
        with lock:
            load["now"] += 1
            load["most"] = max(load.values())
        login = {}
        try:
            login = self.check_login()
            answer = self.route()
        except Answer as refusal:
            answer = refusal
        with lock:
            load["now"] -= 1
        body = answer.body.encode()
        self.send_response(answer.status)
        for name, value in (login | answer.headers | {"Content-Length": len(body) + answer.missing_bytes}).items():
            self.send_header(name, value)
        self.end_headers()
        self.wfile.write(body)
        self.close_connection = answer.missing_bytes > 0


class Server(http.server.ThreadingHTTPServer):
    request_queue_size = 64

    def handle_error(self, request, address):
        if not isinstance(sys.exc_info()[1], OSError):  # Clients are killed, and refuse certificates.
            super().handle_error(request, address)


def run(*command, **options):
    subprocess.run(command, check=True, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL, **options)


def secure(server):
    """The authority of ca.pem signs a certificate for localhost. That of other_ca.pem signs nothing."""
    new = ["openssl", "req", "-x509", "-newkey", "ec", "-pkeyopt", "ec_paramgen_curve:P-256", "-nodes", "-days", "2"]
    for name in ("ca", "other_ca"):
        run(*new, "-subj", "/CN=" + name, "-keyout", name + ".key", "-out", name + ".pem")
    run(*new, "-subj", "/CN=localhost", "-keyout", "server.key", "-out", "server.pem", "-CA", "ca.pem", "-CAkey", "ca.key",
        "-addext", "subjectAltName=DNS:localhost", "-addext", "basicConstraints=CA:FALSE")
    context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    context.load_cert_chain("server.pem", "server.key")
    server.socket = context.wrap_socket(server.socket, server_side=True, do_handshake_on_connect=False)


def start_kdc(folder):
    """Starts MIT's KDC for a realm of its own, and leaves the engineer's ticket in the file `ticket`."""
    os.environ |= {"KRB5_CONFIG": folder + "/krb5.conf", "KRB5_KDC_PROFILE": folder + "/krb5.conf",
                   "KRB5_KTNAME": folder + "/keytab", "KRB5CCNAME": folder + "/ticket", "KRB5RCACHEDIR": folder,
                   "PATH": os.environ["PATH"] + ":/usr/sbin"}
    for attempt in range(20):  # The KDC ends at once if its port is taken.
        address = f"127.0.0.1:{random.randrange(20_000, 32_000)}"
        with open("krb5.conf", "w", encoding="utf-8") as file:
            file.write(f"[libdefaults]\ndefault_realm = {REALM}\ndns_lookup_kdc = false\nrdns = false\n"
                       f'dns_canonicalize_hostname = false\nqualify_shortname = ""\n[realms]\n{REALM} = {{\n'
                       f"kdc = {address}\nkdc_listen = {address}\nkdc_tcp_listen = {address}\n"
                       f"database_name = {folder}/principals\nkey_stash_file = {folder}/stash\n}}\n"
                       "[logging]\nkdc = STDERR\n")
        if attempt == 0:
            run("kdb5_util", "create", "-s", "-P", "master")
            run("kadmin.local", input=b"addprinc -pw secret engineer\naddprinc -randkey HTTP/localhost\n"
                                      b"ktadd -k keytab HTTP/localhost\n")
        kdc = subprocess.Popen(["setpriv", "--pdeathsig=KILL", "krb5kdc", "-n"], stdin=subprocess.DEVNULL,
                               stdout=subprocess.DEVNULL, stderr=subprocess.PIPE)
        if any(b"commencing operation" in line for line in kdc.stderr):
            threading.Thread(target=kdc.stderr.read, daemon=True).start()
            run("kinit", "engineer", input=b"secret\n")
            return
    raise RuntimeError("The KDC did not start.")


def main():
    os.chdir(sys.argv[1])
    server = Server(("127.0.0.1", 0), Handler)
    if "tls" in sys.argv[2:]:
        secure(server)
    if "kerberos" in sys.argv[2:]:
        start_kdc(sys.argv[1])
        settings["login"] = "kerberos"
    threading.Thread(target=server.serve_forever, daemon=True).start()
    print(json.dumps({"port": server.server_port}), flush=True)
    for line in sys.stdin:
        order = json.loads(line)
        if "samples" in order:
            read_samples(order.pop("samples"))
        reply = {"hanging": hanging.wait(120) if order.pop("await_hang", False) else False}
        if order.pop("take_log", False):
            reply |= {"log": log[:], "most_at_once": load["most"]}
            log.clear()
        settings.update(order)
        print(json.dumps(reply), flush=True)
    os._exit(0)


main()
