"""One lesson per method, from ink to decision.

A method's module gathers what the core computed; its script in replay/ plays that in the browser.
"""
