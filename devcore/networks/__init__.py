"""The MLP and the forward passes. What needs PyTorch is imported on use."""
