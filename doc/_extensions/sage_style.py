"""Teach Sphinx the conventions of Sage: its prompt, its TESTS blocks, its constructors and its plots."""

import doctest
import inspect
import re
from contextlib import redirect_stdout
from io import StringIO
from pathlib import Path
from typing import ClassVar

import sage.all
from docutils import nodes
from pygments.lexer import RegexLexer, bygroups, using
from pygments.lexers import PythonLexer
from pygments.token import Generic
from sage.repl.preparse import preparse
from sphinx.util.docutils import SphinxDirective
from sphinx.util.inspect import stringify_signature


class SageConsoleLexer(RegexLexer):
    """Highlight what follows a prompt as Python, and the rest as output."""

    tokens: ClassVar = {
        "root": [
            (r"(sage: |\.\.\.\.: )(.*\n)", bygroups(Generic.Prompt, using(PythonLexer))),
            (r".*\n", Generic.Output),
        ]
    }


class SagePlot(SphinxDirective):
    """Run the page's examples up to here, and show the graphics that the argument evaluates to."""

    required_arguments = 1
    final_argument_whitespace = True
    has_content = True

    def run(self):
        """Return an image, with the content as its description."""
        page = Path(self.env.doc2path(self.env.docname)).read_text().splitlines()[: self.lineno]
        text = re.sub(r"(?m)^( *)\.\.\.\.:", r"\1...", re.sub(r"(?m)^( *)sage:", r"\1>>>", "\n".join(page)))
        names = dict(vars(sage.all))
        with redirect_stdout(StringIO()):
            for example in doctest.DocTestParser().get_examples(text):
                if example.exc_msg is None:
                    exec(preparse(example.source), names)
        path = Path(self.env.srcdir, "_build", "plots", f"{Path(self.env.docname).name}-{self.lineno}.png")
        path.parent.mkdir(parents=True, exist_ok=True)
        eval(preparse(self.arguments[0]), names).save(str(path), dpi=90)
        return [nodes.image(uri=f"/{path.relative_to(self.env.srcdir)}", alt=" ".join(self.content), align="center")]


def hide_tests(app, what, name, obj, options, lines):
    """Drop a docstring's TESTS block, which comes last."""
    del lines[next((i for i, line in enumerate(lines) if line.startswith("TESTS:")), len(lines)) :]


def constructor_signature(app, what, name, obj, options, signature, annotation):
    """Show the arguments that a user gives, which in Sage may be those of ``__classcall__``."""
    if what != "class":
        return None
    if not name.startswith("sage_ringalg.") or name.count(".") > 1 or issubclass(obj, Exception):
        return "", None  # users get these from a method
    function = vars(obj).get("__classcall__") or obj.__init__
    parameters = list(inspect.signature(function).parameters.values())[1:]
    return stringify_signature(inspect.Signature(parameters), show_annotation=False), None


def setup(app):
    """Register the above."""
    app.add_lexer("sage-console", SageConsoleLexer)
    app.add_directive("sage-plot", SagePlot)
    app.connect("autodoc-process-docstring", hide_tests)
    app.connect("autodoc-process-signature", constructor_signature)
