"""The methods by themselves, on one core."""

import numpy as np
import onnxruntime
from onnx import TensorProto, helper, numpy_helper
from threadpoolctl import threadpool_limits

from benchmarks.measure import median_seconds, report, synthetic_numerals
from devcore import Recognizer
from devcore.alphabets import DEVANAGARI
from devcore.data.synthetic.examples import example_picture
from devcore.methods import METHODS
from devcore.methods.base import Arrays
from devcore.methods.cnn import Cnn
from devcore.model import load_model
from devcore.networks import convnet
from devcore.paths import SHIPPED_MODELS


def main() -> None:
    threadpool_limits(1)
    recognizer, drawing = Recognizer.load(), example_picture("३")
    report(
        "All seven methods on one canvas drawing",
        1000 * median_seconds(lambda: recognizer.recognize(drawing), 50),
        "ms",
        most=30,
    )
    for method_id in METHODS:
        report(
            f"{method_id}, from picture to verdict", throughput(method_id), "a second", least=250
        )

    cnn = load_model(SHIPPED_MODELS, DEVANAGARI, ["cnn"]).methods["cnn"]
    assert isinstance(cnn, Cnn)
    images = np.random.default_rng(0).random((64, 32, 32, 1), dtype=np.float32)
    session = onnx_session(cnn.weights)
    forward_passes = {
        "NumPy": lambda: convnet.logits(images, cnn.weights),
        "ONNX Runtime": lambda: session.run(None, {"input": images.reshape(-1, 1, 32, 32)})[0],
    }
    ours, theirs = (run() for run in forward_passes.values())
    np.testing.assert_allclose(ours, theirs, atol=1e-3)
    for name, run in forward_passes.items():
        report(f"CNN forward pass, {name}", 1000 * median_seconds(run, 20) / len(images), "ms")


def throughput(method_id: str) -> float:
    recognizer, pictures = Recognizer.load(methods=[method_id]), synthetic_numerals(200)
    return len(pictures) / median_seconds(lambda: list(recognizer.recognize_many(pictures)), 3)


def onnx_session(weights: Arrays) -> onnxruntime.InferenceSession:
    """The same network, with the same weights, on one thread."""
    nodes: list = []

    def add(kind: str, *inputs: str, **attributes: object) -> None:
        previous = nodes[-1].output[0] if nodes else "input"
        nodes.append(
            helper.make_node(kind, [previous, *inputs], [f"step{len(nodes)}"], **attributes)
        )

    for layer, is_pooled in enumerate(weights["pools"]):
        add("Conv", f"conv{layer}.weight", f"conv{layer}.bias", pads=[1] * 4)
        add("Relu")
        if is_pooled:
            add("MaxPool", kernel_shape=[2, 2], strides=[2, 2])
    add("Transpose", perm=[0, 2, 3, 1])
    add("Flatten")
    add("Gemm", "hidden.weight", "hidden.bias")
    add("Relu")
    add("Gemm", "output.weight", "output.bias")
    constants = [
        numpy_helper.from_array(array.transpose(3, 2, 0, 1) if array.ndim == 4 else array, name)
        for name, array in weights.items()
        if "." in name
    ]
    source = helper.make_tensor_value_info("input", TensorProto.FLOAT, [None, 1, 32, 32])
    result = helper.make_tensor_value_info(nodes[-1].output[0], TensorProto.FLOAT, None)
    graph = helper.make_graph(nodes, "cnn", [source], [result], constants)
    model = helper.make_model(graph, ir_version=8, opset_imports=[helper.make_opsetid("", 17)])
    options = onnxruntime.SessionOptions()
    options.intra_op_num_threads = 1
    return onnxruntime.InferenceSession(
        model.SerializeToString(), options, providers=["CPUExecutionProvider"]
    )


if __name__ == "__main__":
    main()
