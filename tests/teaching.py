from devcore.data.samples import TrainingData
from devcore.methods import METHODS
from devcore.methods.base import Settings
from devcore.studies.training import train_model, with_every_sample


def teach(samples, alphabet):
    """Every method for a user's alphabet."""
    data = TrainingData.cut_from(samples, alphabet, seed=0)
    return with_every_sample(train_model(data, list(METHODS), Settings()), data)
