"""Adds up a folder of TRX results. Fails if a test failed, none ran, or one skipped for want of RabbitMQ or a browser."""
import re
import sys
from collections import Counter
from pathlib import Path
from xml.etree import ElementTree

counts, wrongly_skipped = Counter(), 0
for file in Path(sys.argv[1]).glob("*.trx"):
    for result in ElementTree.parse(file).iterfind(".//{*}UnitTestResult"):
        outcome = {"Passed": "passed", "NotExecuted": "skipped"}.get(result.get("outcome"), "failed")
        counts[outcome] += 1
        reason = " ".join("".join(result.itertext()).split())
        if outcome == "skipped" and re.search("rabbitmq|browser", reason, re.IGNORECASE):
            wrongly_skipped += 1
            print(f"must not be skipped here: {result.get('testName')}: {reason}")

print(f"{counts['passed']} passed, {counts['failed']} failed, {counts['skipped']} skipped")
sys.exit(1 if counts["failed"] or wrongly_skipped or not counts["passed"] else 0)
